import * as f from "../callbacks.mjs";

import { methodSteps } from "../warm-up.mjs";

export const steps = { ...methodSteps, from: (source) => source.values() };

const mapFilterFold = (xs) => xs.values().map(f.triple).filter(f.isEven).reduce(f.add, 0);

export const work = {
  mapFilterFold,
  sixStages: (xs) =>
    xs
      .values()
      .filter(f.isPaid)
      .map(f.toLine)
      .filter(f.isAbroad)
      .map(f.toNet)
      .drop(f.SKIPPED)
      .take(f.KEPT)
      .reduce(f.add, 0),
  flatMap: (xs) => xs.values().flatMap(f.spread).reduce(f.add, 0),
  mapCollect: (xs) => xs.values().map(f.triple).toArray(),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
  forOf(xs) {
    let total = 0;
    for (const n of xs.values().map(f.triple).filter(f.isEven)) total += n;
    return total;
  },
};
