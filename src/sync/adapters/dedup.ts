import { sameValueZero } from "../../collections/equality.js";
import { checkEquality } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { type End, END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";

export function dedupRule<T>(
  owner: Owner,
  equal: (a: T, b: T) => unknown = sameValueZero,
): Rule<T, T> {
  const isSame = checkEquality(owner, "dedup", equal);
  let kept: T | End = END;
  return {
    ask: (item) => kept !== END && isSame(kept, item),
    accept: (item, repeated) => (holds("dedup", repeated) ? SKIP : (kept = item)),
  };
}

/**
 * The iterator of {@link Iter.dedup}.
 *
 * @example
 * ```ts
 * new DedupIter([1, 1]).collect(); // => [1]
 * ```
 */
export class DedupIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, equal?: (a: T, b: T) => Verdict) {
    super("dedup", source);
    this.$rule = dedupRule(this, equal);
  }
}
