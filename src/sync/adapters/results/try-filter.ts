import { checkTest } from "../../../contract/callbacks.js";
import type { Owner } from "../../../contract/checks.js";
import { SKIP } from "../../../contract/signals.js";
import type { Source } from "../../../contract/types.js";
import { holds } from "../../../values/answers.js";
import { Ok, type Result } from "../../../values/index.js";
import { checkResult } from "../../../values/invalid.js";
import { type Rule, Transform } from "../../core/transform.js";

export function tryFilterRule<T, E>(
  owner: Owner,
  predicate: (value: T) => Result<boolean, E>,
): Rule<T, Result<T, E>, Result<boolean, E>> {
  return {
    ask: checkTest(owner, "tryFilter", predicate),
    accept(item, verdict) {
      checkResult("tryFilter", "predicate's result", verdict);
      if (verdict.kind === "err") return verdict;
      return holds("tryFilter", verdict.value) ? Ok(item) : SKIP;
    },
  };
}

/**
 * The iterator of {@link Iter.tryFilter}.
 *
 * @example
 * ```ts
 * new TryFilterIter([1], () => Ok(true)).collect(); // => [Ok(1)]
 * ```
 */
export class TryFilterIter<out T, out E> extends Transform<T, Result<T, E>> {
  constructor(source: Source<T>, predicate: (value: T) => Result<boolean, E>) {
    super("tryFilter", source);
    this.$rule = tryFilterRule(this, predicate);
  }
}
