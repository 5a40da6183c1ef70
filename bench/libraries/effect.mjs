import * as f from "../callbacks.mjs";
import { pipe } from "effect/Function";
import { drop, filter, flatMap, map, reduce, take, zip } from "effect/Iterable";

export const steps = {
  from: (source) => source,
  map,
  filter,
  flatMap,
  take,
  drop,
  fold: (it, fn) => reduce(it, 0, fn),
  collect: Array.from,
};

const mapFilterFold = (xs) => pipe(xs, map(f.triple), filter(f.isEven), reduce(0, f.add));

export const work = {
  mapFilterFold,
  sixStages: (xs) =>
    pipe(
      xs,
      filter(f.isPaid),
      map(f.toLine),
      filter(f.isAbroad),
      map(f.toNet),
      drop(f.SKIPPED),
      take(f.KEPT),
      reduce(0, f.add),
    ),
  zip: ([xs, ys]) => pipe(xs, zip(ys), map(f.product), reduce(0, f.add)),
  flatMap: (xs) => pipe(xs, flatMap(f.spread), reduce(0, f.add)),
  mapCollect: (xs) => Array.from(map(xs, f.triple)),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
  forOf(xs) {
    let total = 0;
    for (const n of pipe(xs, map(f.triple), filter(f.isEven))) total += n;
    return total;
  },
};
