import { checkFunction, type Owner } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

export function scanRule<T, A>(
  owner: Owner,
  initial: A,
  fn: (total: A, value: T) => A,
): Rule<T, A, A> {
  checkFunction(owner, "scan", "fn", fn);
  let total = initial;
  return { ask: (item) => fn(total, item), accept: (_item, answer) => (total = answer) };
}

/**
 * The iterator of {@link Iter.scan}.
 *
 * @example
 * ```ts
 * new ScanIter([1, 2], 0, add).collect(); // => [1, 3]
 * ```
 */
export class ScanIter<T, out A> extends Transform<T, A> {
  constructor(source: Source<T>, initial: A, fn: (total: A, value: T) => A) {
    super("scan", source);
    this.$rule = scanRule(this, initial, fn);
  }
}
