import { Readable } from "node:stream";
import { parse } from "pg-protocol";
import { weighCells } from "../binary-inputs.mjs";

export const work = {
  async postgres(chunks) {
    let total = 0;
    await parse(
      Readable.from(chunks, { objectMode: false }),
      ({ fields }) => (total += weighCells(fields)),
    );
    return total;
  },
};
