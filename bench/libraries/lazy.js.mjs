import * as f from "../callbacks.mjs";
import Lazy from "lazy.js";
import { methodSteps } from "../warm-up.mjs";

export const steps = {
  ...methodSteps,
  arraysOnly: true,
  forEach: (it, fn) => it.each(fn),
  sum: (it) => it.sum(),
  from: (xs) => Lazy(xs),
  flatMap: (it, fn) => it.map(fn).flatten(),
};

const mapFilterFold = (xs) => Lazy(xs).map(f.triple).filter(f.isEven).reduce(f.add, 0);

export const work = {
  mapFilterFold,
  sixStages: (xs) =>
    Lazy(xs)
      .filter(f.isPaid)
      .map(f.toLine)
      .filter(f.isAbroad)
      .map(f.toNet)
      .drop(f.SKIPPED)
      .take(f.KEPT)
      .reduce(f.add, 0),
  zip: ([xs, ys]) => Lazy(xs).zip(ys).map(f.product).reduce(f.add, 0),
  flatMap: (xs) => Lazy(xs).map(f.spread).flatten().reduce(f.add, 0),
  mapCollect: (xs) => Lazy(xs).map(f.triple).toArray(),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
};
