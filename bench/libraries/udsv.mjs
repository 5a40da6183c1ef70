import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { inferSchema, initParser } from "udsv";
import { weighRow } from "../parsing-inputs.mjs";

/** Its incremental parser, with a callback for each row, so that it too holds no more than a chunk. */
function reader() {
  let parser;
  let total = 0;
  const onRow = (fields) => void (total += weighRow(fields));
  return {
    write(text) {
      parser ??= initParser(inferSchema(text, { header: () => [], col: ",", encl: '"' }));
      parser.chunk(text, parser.stringArrs, onRow);
    },
    end: () => (parser.end(), total),
  };
}

export const work = {
  csv(path) {
    const [rows, fd, buffer] = [reader(), openSync(path), Buffer.allocUnsafe(65_536)];
    const decoder = new StringDecoder();
    for (let size; (size = readSync(fd, buffer)) > 0;)
      rows.write(decoder.write(buffer.subarray(0, size)));
    closeSync(fd);
    return rows.end();
  },
  async csvAsync(path) {
    const rows = reader();
    for await (const text of createReadStream(path, "utf8")) rows.write(text);
    return rows.end();
  },
};
work.csvOnNode20 = work.csvAsync;
