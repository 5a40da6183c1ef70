import { checkNumber, INTEGER, type Owner } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

export function enumerateRule<T>(owner: Owner, start: number): Rule<T, [number, T]> {
  let index = checkNumber(owner, "enumerate", "start", start, INTEGER);
  return { accept: (item) => [index++, item] };
}

/**
 * The iterator of {@link Iter.enumerate}.
 *
 * @example
 * ```ts
 * new EnumerateIter("a").collect(); // => [[0, "a"]]
 * ```
 */
export class EnumerateIter<out T> extends Transform<T, [number, T]> {
  constructor(source: Source<T>, start = 0) {
    super("enumerate", source);
    this.$rule = enumerateRule(this, start);
  }
}
