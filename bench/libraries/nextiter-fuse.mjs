import * as f from "../callbacks.mjs";
import { pipeline } from "../../dist/fuse/index.js";
import { methodSteps } from "../warm-up.mjs";

// A pipeline is built before it has a source, so the source travels beside it.
const stage =
  (name) =>
  ([source, built], arg) => [source, methodSteps[name](built, arg)];
export const steps = {
  ...Object.fromEntries(
    ["map", "filter", "flatMap", "take", "drop"].map((name) => [name, stage(name)]),
  ),
  from: (source) => [source, pipeline()],
  fold: ([source, built], fn) => built.fold(0, fn)(source),
  collect: ([source, built]) => built.collect()(source),
};

export const work = {
  mapFilterFold: pipeline().map(f.triple).filter(f.isEven).fold(0, f.add),
  sixStages: pipeline()
    .filter(f.isPaid)
    .map(f.toLine)
    .filter(f.isAbroad)
    .map(f.toNet)
    .drop(f.SKIPPED)
    .take(f.KEPT)
    .fold(0, f.add),
};
