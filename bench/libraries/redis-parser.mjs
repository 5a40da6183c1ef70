import Parser from "redis-parser";
import { arriving } from "../parsing-inputs.mjs";
import { weighReply } from "../traffic.mjs";

export const work = {
  async resp(chunks) {
    let total = 0;
    const returnReply = (reply) => (total += weighReply(reply));
    const parser = new Parser({ returnReply, returnError: returnReply });
    for await (const chunk of arriving(chunks)) parser.execute(chunk);
    return total;
  },
};
