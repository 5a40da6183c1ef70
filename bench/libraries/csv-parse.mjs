import { createReadStream } from "node:fs";
import { finished } from "node:stream/promises";
import { parse } from "csv-parse";
import { weighRow } from "../parsing-inputs.mjs";

async function csv(path) {
  let total = 0;
  const rows = createReadStream(path).pipe(parse());
  await finished(rows.on("data", (fields) => (total += weighRow(fields))));
  return total;
}

export const work = { csv };
