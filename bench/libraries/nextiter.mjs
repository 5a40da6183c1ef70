import * as f from "../callbacks.mjs";
import { chars, from, fromFn, zip } from "../../dist/index.js";
import { fromAsync } from "../../dist/async/index.js";
import { readLines, readLinesAsync } from "../../dist/node/index.js";
import { methodSteps } from "../warm-up.mjs";

// As constants of this module, which is where a lexer keeps them.
const { isDigit, isLetter, isSpace } = f;

export const steps = { ...methodSteps, from, fold: (it, fn) => it.fold(0, fn) };
export const asyncSteps = { ...steps, from: fromAsync };

const mapFilterFold = (xs) => from(xs).map(f.triple).filter(f.isEven).fold(0, f.add);

/** Counts tokens and their characters. `nextWhile` gives a string or an array; both have a length. */
function lex(input) {
  let total = 0;
  for (let char = input.peek(); char.isSome(); char = input.peek()) {
    if (isSpace(char.value)) input.nextWhile(isSpace);
    else if (isDigit(char.value)) total += 1 + input.nextWhile(isDigit).length;
    else if (isLetter(char.value)) total += 1 + input.nextWhile(isLetter).length;
    else total += 1 + input.next().value.length;
  }
  return total;
}

function tokens(text) {
  const input = chars(text);
  return fromFn(() => {
    input.match(/\s+/);
    return input.match(/\w+/).orElse(() => input.next());
  });
}

export const work = {
  tokenizer: (text) => tokens(text).fold(0, (total, token) => total + 1 + token.length),
  mapFilterFold,
  sixStages: (xs) =>
    from(xs)
      .filter(f.isPaid)
      .map(f.toLine)
      .filter(f.isAbroad)
      .map(f.toNet)
      .drop(f.SKIPPED)
      .take(f.KEPT)
      .fold(0, f.add),
  zip: ([xs, ys]) => zip(xs, ys).map(f.product).fold(0, f.add),
  flatMap: (xs) => from(xs).flatMap(f.spread).fold(0, f.add),
  mapCollect: (xs) => from(xs).map(f.triple).collect(),
  short: (lists) => lists.reduce((total, xs) => total + mapFilterFold(xs), 0),
  forOf(xs) {
    let total = 0;
    for (const n of from(xs).map(f.triple).filter(f.isEven)) total += n;
    return total;
  },
  lexer: (text) => lex(chars(text)),
  peekLexer: (text) => lex(from(text).peekable()),
  readLines(path) {
    let total = 0;
    for (const line of readLines(path)) total += line.unwrap().length;
    return total;
  },
  async readLinesAsync(path) {
    let total = 0;
    await readLinesAsync(path).forEach((line) => {
      total += line.unwrap().length;
    });
    return total;
  },
  asyncPipeline: (source) => fromAsync(source()).map(f.triple).filter(f.isEven).fold(0, f.add),
};
