import { pMapIterable } from "p-map";
import * as f from "../callbacks.mjs";

export const work = {
  async concurrent(xs) {
    const results = [];
    for await (const result of pMapIterable(xs, f.lookUp, { concurrency: 8, backpressure: 72 }))
      results.push(result);
    return results;
  },
};
