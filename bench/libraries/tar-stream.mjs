import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { extract } from "tar-stream";

async function tar(path) {
  let total = 0;
  const archive = extract().on("entry", ({ name }, body, next) => {
    total += name.length;
    body.on("data", (chunk) => (total += chunk.length)).on("end", next);
  });
  await pipeline(createReadStream(path), archive);
  return total;
}

export const work = { tarLarge: tar, tarSmall: tar };
