import { closeSync, createReadStream, openSync, readSync } from "node:fs";
import { JSONParser } from "@streamparser/json";
import { weighItem } from "../nested-inputs.mjs";

function reader(weighKey = () => 0) {
  const parser = new JSONParser({ paths: ["$.*"], keepStack: false });
  const sum = { parser, total: 0 };
  parser.onValue = ({ key, value }) => (sum.total += weighKey(key) + weighItem(value));
  return sum;
}

function readFile(path, items) {
  const [fd, buffer] = [openSync(path), Buffer.allocUnsafe(65_536)];
  for (let size; (size = readSync(fd, buffer)) > 0;) items.parser.write(buffer.subarray(0, size));
  closeSync(fd);
  return items.total;
}

export const work = {
  jsonItems: (path) => readFile(path, reader()),
  jsonEntries: (path) =>
    readFile(
      path,
      reader((key) => key.length),
    ),
  async jsonItemsAsync(path) {
    const items = reader();
    for await (const chunk of createReadStream(path)) items.parser.write(chunk);
    return items.total;
  },
};
