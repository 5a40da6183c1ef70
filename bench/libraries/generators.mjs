import * as f from "../callbacks.mjs";
import { generateTags, weighTags } from "../xml.mjs";

function* map(source, fn) {
  for (const item of source) yield fn(item);
}
function* filter(source, predicate) {
  for (const item of source) if (predicate(item)) yield item;
}
async function* mapAsync(source, fn) {
  for await (const item of source) yield fn(item);
}
async function* filterAsync(source, predicate) {
  for await (const item of source) if (predicate(item)) yield item;
}

async function fold(source, fn) {
  let total = 0;
  for await (const item of source) total = fn(total, item);
  return total;
}

// Only map and filter are timed, so the other stages of the warm-up pass their source on.
const same = (source) => source;
const others = { from: same, flatMap: same, take: same, drop: same };
export const steps = {
  ...others,
  map,
  filter,
  fold: (it, fn) => [...it].reduce(fn, 0),
  collect: Array.from,
};
export const asyncSteps = {
  ...others,
  map: mapAsync,
  filter: filterAsync,
  fold,
  collect: (it) => fold(it, same),
};

export const work = {
  pushThrough: (chunks) => weighTags(generateTags(chunks)),
  forOf(xs) {
    let total = 0;
    for (const n of filter(map(xs, f.triple), f.isEven)) total += n;
    return total;
  },
  asyncPipeline: (source) => fold(filterAsync(mapAsync(source(), f.triple), f.isEven), f.add),
};
