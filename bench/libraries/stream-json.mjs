import { once } from "node:events";
import { createReadStream } from "node:fs";
import { streamArray } from "stream-json/streamers/stream-array.js";
import { weighItem } from "../nested-inputs.mjs";

async function jsonItems(path) {
  let total = 0;
  const items = createReadStream(path).pipe(streamArray.withParserAsStream());
  await once(
    items.on("data", ({ value }) => (total += weighItem(value))),
    "end",
  );
  return total;
}

export const work = { jsonItems, jsonItemsAsync: jsonItems };
