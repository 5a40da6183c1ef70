// Parsers that count words, in ways that should all take the same time.
import { chars } from "../dist/index.js";

/** The same work for any `count`: each word and each gap is read by the next of that many constants. */
export function wordCounter(count) {
  const distinct = (i) => String.fromCharCode(0x100 + i);
  const pairs = Array.from({ length: count / 2 }, (_, i) => ({
    word: new RegExp(`[^\\s${distinct(i)}]`),
    gap: new RegExp(`[\\s${distinct(i)}]`),
  }));
  return (text) => {
    const input = chars(text);
    let total = 0;
    while (!input.atEnd) {
      for (const { word, gap } of pairs)
        total += input.nextWhile(word).length + input.skipWhile(gap);
    }
    return total;
  };
}

const WORD = /\S/;
const GAP = /\s/;
const weighWord = (input) => input.nextWhile(WORD).length + input.skipWhile(GAP);

export function twoInStep(text) {
  const [left, right] = [chars(text), chars(text)];
  let total = 0;
  while (!left.atEnd) total += weighWord(left) + weighWord(right);
  return total;
}

export function twoApart(text) {
  let total = 0;
  for (const input of [chars(text), chars(text)]) while (!input.atEnd) total += weighWord(input);
  return total;
}
