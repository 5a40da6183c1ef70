import { checkTest } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { END } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";

export function takeWhileRule<T>(owner: Owner, predicate: (value: T) => unknown): Rule<T, T> {
  return {
    ask: checkTest(owner, "takeWhile", predicate),
    accept: (item, answer) => (holds("takeWhile", answer) ? item : END),
  };
}

/**
 * The iterator of {@link Iter.takeWhile}.
 *
 * @example
 * ```ts
 * new TakeWhileIter([1, 0, 2], Boolean).collect(); // => [1]
 * ```
 */
export class TakeWhileIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, predicate: (value: T) => Verdict) {
    super("takeWhile", source);
    this.$rule = takeWhileRule(this, predicate);
  }
}
