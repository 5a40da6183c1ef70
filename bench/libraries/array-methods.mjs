import * as f from "../callbacks.mjs";

import { methodSteps } from "../warm-up.mjs";

export const steps = {
  ...methodSteps,
  arraysOnly: true,
  from: (xs) => xs,
  take: (xs, n) => xs.slice(0, n),
  drop: (xs, n) => xs.slice(n),
  collect: (xs) => xs,
};

const mapFilterFold = (xs) => xs.map(f.triple).filter(f.isEven).reduce(f.add, 0);

export const work = {
  mapFilterFold,
  sixStages: (xs) =>
    xs
      .filter(f.isPaid)
      .map(f.toLine)
      .filter(f.isAbroad)
      .map(f.toNet)
      .slice(f.SKIPPED, f.SKIPPED + f.KEPT)
      .reduce(f.add, 0),
  zip: ([xs, ys]) =>
    xs
      .map((x, i) => [x, ys[i]])
      .map(f.product)
      .reduce(f.add, 0),
  flatMap: (xs) => xs.flatMap(f.spread).reduce(f.add, 0),
  mapCollect: (xs) => xs.map(f.triple),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
};
