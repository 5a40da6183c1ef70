import { checkTest } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";

export function takeThroughRule<T>(owner: Owner, predicate: (value: T) => unknown): Rule<T, T> {
  let isMet = false;
  return {
    ready: () => (isMet ? END : SKIP),
    ask: checkTest(owner, "takeThrough", predicate),
    accept(item, answer) {
      isMet = holds("takeThrough", answer);
      return item;
    },
  };
}

/**
 * The iterator of {@link Iter.takeThrough}.
 *
 * @example
 * ```ts
 * new TakeThroughIter([0, 1, 2], Boolean).collect(); // => [0, 1]
 * ```
 */
export class TakeThroughIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, predicate: (value: T) => Verdict) {
    super("takeThrough", source);
    this.$rule = takeThroughRule(this, predicate);
  }
}
