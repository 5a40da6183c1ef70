import { createReadStream } from "node:fs";
import Papa from "papaparse";
import { weighRow } from "../parsing-inputs.mjs";

const csv = (path) =>
  new Promise((resolve, reject) => {
    let total = 0;
    Papa.parse(createReadStream(path, "utf8"), {
      delimiter: ",",
      chunk: ({ data }) => data.forEach((fields) => (total += weighRow(fields))),
      complete: () => resolve(total),
      error: reject,
    });
  });

export const work = { csv };
