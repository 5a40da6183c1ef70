import { checkTest } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { SKIP } from "../../contract/signals.js";
import type { Indexed, Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import type { Rule } from "../core/transform.js";
import { FusedStage } from "../fused/stage.js";
import { Operation } from "../fused/step.js";

/** The rule of `filter`, as the async side runs it. */
export function filterRule<T>(owner: Owner, predicate: Indexed<T, unknown>): Rule<T, T> {
  const test = checkTest(owner, "filter", predicate);
  let index = 0;
  return {
    ask: (item) => test(item, index++),
    accept: (item, answer) => (holds("filter", answer) ? item : SKIP),
  };
}

/**
 * The iterator of {@link Iter.filter}.
 *
 * @example
 * ```ts
 * new FilterIter([0, 1], Boolean).collect(); // => [1]
 * ```
 */
export class FilterIter<out T> extends FusedStage<T, T> {
  constructor(source: Source<T>, predicate: Indexed<T, Verdict>) {
    // `FusedStep.run` asks `predicate`, so that neighbouring stages share one fast loop.
    super(FilterIter, "filter", Operation.Filter, source);
    this.$fused.fn = checkTest(this, "filter", predicate);
  }
}
