import * as f from "../callbacks.mjs";
import _ from "lodash";
import { methodSteps } from "../warm-up.mjs";

export const steps = {
  ...methodSteps,
  arraysOnly: true,
  sum: (it) => it.sum(),
  from: (xs) => _(xs),
  collect: (it) => it.value(),
};

const mapFilterFold = (xs) => _(xs).map(f.triple).filter(f.isEven).reduce(f.add, 0);

export const work = {
  mapFilterFold,
  sixStages: (xs) =>
    _(xs)
      .filter(f.isPaid)
      .map(f.toLine)
      .filter(f.isAbroad)
      .map(f.toNet)
      .drop(f.SKIPPED)
      .take(f.KEPT)
      .reduce(f.add, 0),
  zip: ([xs, ys]) => _(xs).zip(ys).map(f.product).reduce(f.add, 0),
  flatMap: (xs) => _(xs).flatMap(f.spread).reduce(f.add, 0),
  mapCollect: (xs) => _(xs).map(f.triple).value(),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
};
