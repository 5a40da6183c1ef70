import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { JSONParser } from "@streamparser/json";
import { weighItem } from "../nested-inputs.mjs";

function reader() {
  const parser = new JSONParser({ paths: ["$.*"], keepStack: false });
  const sum = { parser, total: 0 };
  parser.onValue = ({ value }) => (sum.total += weighItem(value));
  return sum;
}

export const work = {
  jsonItems(path) {
    const [items, fd, buffer] = [reader(), openSync(path), Buffer.allocUnsafe(65_536)];
    for (let size; (size = readSync(fd, buffer)) > 0;) items.parser.write(buffer.subarray(0, size));
    closeSync(fd);
    return items.total;
  },
  async jsonItemsAsync(path) {
    const items = reader();
    for await (const chunk of createReadStream(path)) items.parser.write(chunk);
    return items.total;
  },
};
