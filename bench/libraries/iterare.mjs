import * as f from "../callbacks.mjs";
import { iterate, zip } from "iterare";
import { methodSteps } from "../warm-up.mjs";

export const steps = { ...methodSteps, from: iterate, flatMap: (it, fn) => it.map(fn).flatten() };

const mapFilterFold = (xs) => iterate(xs).map(f.triple).filter(f.isEven).reduce(f.add, 0);

export const work = {
  mapFilterFold,
  sixStages: (xs) =>
    iterate(xs)
      .filter(f.isPaid)
      .map(f.toLine)
      .filter(f.isAbroad)
      .map(f.toNet)
      .drop(f.SKIPPED)
      .take(f.KEPT)
      .reduce(f.add, 0),
  zip: ([xs, ys]) => zip(xs, ys).map(f.product).reduce(f.add, 0),
  flatMap: (xs) => iterate(xs).map(f.spread).flatten().reduce(f.add, 0),
  mapCollect: (xs) => iterate(xs).map(f.triple).toArray(),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
  forOf(xs) {
    let total = 0;
    for (const n of iterate(xs).map(f.triple).filter(f.isEven)) total += n;
    return total;
  },
};
