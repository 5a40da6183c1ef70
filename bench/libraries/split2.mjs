import { once } from "node:events";
import { createReadStream } from "node:fs";
import split2 from "split2";

async function readLines(path) {
  let total = 0;
  await once(
    createReadStream(path)
      .pipe(split2())
      .on("data", (line) => (total += line.length)),
    "end",
  );
  return total;
}

export const work = { readLines, readLinesAsync: readLines };
