import { decode } from "it-length-prefixed";
import { arriving, weighFrame } from "../parsing-inputs.mjs";

function lengthDecoder(list) {
  if (list.length < 4) throw new RangeError("the length is not complete");
  return list.getUint32(0);
}
lengthDecoder.bytes = 4;

export const work = {
  async framesAsync(chunks) {
    let total = 0;
    for await (const list of decode(arriving(chunks), { lengthDecoder }))
      total += weighFrame(list.subarray());
    return total;
  },
};
