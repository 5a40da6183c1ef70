import * as f from "../callbacks.mjs";
import {
  drop,
  execPipe,
  filter,
  flatMap,
  map,
  peekerate,
  reduce,
  take,
  toArray,
  zip,
} from "iter-tools";

// As constants of this module, which is where a lexer keeps them.
const { isDigit, isLetter, isSpace } = f;

export const steps = {
  from: (source) => source,
  map: (it, fn) => map(fn, it),
  filter: (it, fn) => filter(fn, it),
  flatMap: (it, fn) => flatMap(fn, it),
  take: (it, n) => take(n, it),
  drop: (it, n) => drop(n, it),
  fold: (it, fn) => reduce(0, fn, it),
  collect: toArray,
};

const sum = (it) => reduce(0, f.add, it);
const mapFilterFold = (xs) => sum(filter(f.isEven, map(f.triple, xs)));

function nextWhile(input, predicate) {
  const run = [];
  for (; !input.done && predicate(input.value); input.advance()) run.push(input.value);
  return run;
}

export const work = {
  mapFilterFold,
  sixStages: (xs) =>
    execPipe(
      xs,
      filter(f.isPaid),
      map(f.toLine),
      filter(f.isAbroad),
      map(f.toNet),
      drop(f.SKIPPED),
      take(f.KEPT),
      sum,
    ),
  zip: ([xs, ys]) => sum(map(f.product, zip(xs, ys))),
  flatMap: (xs) => sum(flatMap(f.spread, xs)),
  mapCollect: (xs) => toArray(map(f.triple, xs)),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
  forOf(xs) {
    let total = 0;
    for (const n of filter(f.isEven, map(f.triple, xs))) total += n;
    return total;
  },
  peekLexer(text) {
    let total = 0;
    for (const input = peekerate(text); !input.done;) {
      const char = input.value;
      if (isSpace(char)) nextWhile(input, isSpace);
      else if (isDigit(char)) total += 1 + nextWhile(input, isDigit).length;
      else if (isLetter(char)) total += 1 + nextWhile(input, isLetter).length;
      else {
        total += 1 + char.length;
        input.advance();
      }
    }
    return total;
  },
};
