import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import busboy from "busboy";
import { FORM_TYPE } from "../nested-inputs.mjs";

export const work = {
  async multipart(path) {
    let total = 0;
    const form = busboy({ headers: { "content-type": FORM_TYPE } }).on("file", (name, body) => {
      total += name.length;
      body.on("data", (chunk) => (total += chunk.length));
    });
    await pipeline(createReadStream(path), form);
    return total;
  },
};
