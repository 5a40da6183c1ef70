import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";

// Its "line" event, which is faster than its async iterator.
async function readLines(path) {
  let total = 0;
  const reader = createInterface({ input: createReadStream(path), crlfDelay: Infinity });
  await once(
    reader.on("line", (line) => (total += line.length)),
    "close",
  );
  return total;
}

export const work = { readLines, readLinesAsync: readLines };
