import * as f from "../callbacks.mjs";
import {
  filter,
  flatMap,
  map,
  pipeAsync,
  pipeSync as pipe,
  reduce,
  skip,
  take,
  toAsync,
  zip,
} from "iter-ops";

const stepsOf = (join, from, collect) => ({
  from,
  map: (it, fn) => join(it, map(fn)),
  filter: (it, fn) => join(it, filter(fn)),
  flatMap: (it, fn) => join(it, flatMap(fn)),
  take: (it, n) => join(it, take(n)),
  drop: (it, n) => join(it, skip(n)),
  fold: (it, fn) => join(it, reduce(fn, 0)).first,
  collect,
});
export const steps = stepsOf(
  pipe,
  (source) => source,
  (it) => [...it],
);
export const asyncSteps = stepsOf(
  pipeAsync,
  toAsync,
  (it) =>
    pipeAsync(
      it,
      reduce((n) => n + 1, 0),
    ).first,
);

const mapFilterFold = (xs) => pipe(xs, map(f.triple), filter(f.isEven), reduce(f.add, 0)).first;

export const work = {
  mapFilterFold,
  sixStages: (xs) =>
    pipe(
      xs,
      filter(f.isPaid),
      map(f.toLine),
      filter(f.isAbroad),
      map(f.toNet),
      skip(f.SKIPPED),
      take(f.KEPT),
      reduce(f.add, 0),
    ).first,
  zip: ([xs, ys]) => pipe(xs, zip(ys), map(f.product), reduce(f.add, 0)).first,
  flatMap: (xs) => pipe(xs, flatMap(f.spread), reduce(f.add, 0)).first,
  mapCollect: (xs) => [...pipe(xs, map(f.triple))],
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
  forOf(xs) {
    let total = 0;
    for (const n of pipe(xs, map(f.triple), filter(f.isEven))) total += n;
    return total;
  },
  asyncPipeline: (source) =>
    pipeAsync(source(), map(f.triple), filter(f.isEven), reduce(f.add, 0)).first,
};
