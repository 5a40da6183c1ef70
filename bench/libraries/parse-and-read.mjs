// nextiter again, with each frame read whole by its parser.
import { bytesAsync } from "../../dist/async/index.js";
import { arriving } from "../parsing-inputs.mjs";

export const work = {
  async sections(chunks) {
    const input = bytesAsync(arriving(chunks));
    let total = 0;
    for (let i = 0; i < 100_000; i++) {
      total += (await input.parseNext((frame) => frame.read(frame.uint32()))).unwrap().length;
    }
    await input.close();
    return total;
  },
};
