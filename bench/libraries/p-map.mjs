import pMap from "p-map";
import * as f from "../callbacks.mjs";

export const work = {
  concurrent: (xs) => pMap(xs, f.lookUp, { concurrency: 8 }),
};
