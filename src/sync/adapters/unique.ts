import { checkKey } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

export function uniqueRule<T>(owner: Owner, key?: (value: T) => unknown): Rule<T, T> {
  const seen = new Set<unknown>();
  return {
    ask: key === undefined ? key : checkKey(owner, "unique", key),
    accept(item, its) {
      const before = seen.size;
      return seen.add(key ? its : item).size > before ? item : SKIP;
    },
  };
}

/**
 * The iterator of {@link Iter.unique} and {@link Iter.union}.
 *
 * @example
 * ```ts
 * new UniqueIter([1, 2, 1]).collect(); // => [1, 2]
 * ```
 */
export class UniqueIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, key?: (value: T) => unknown) {
    super("unique", source);
    this.$rule = uniqueRule(this, key);
  }
}
