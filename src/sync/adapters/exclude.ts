import { checkTest } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";

export function excludeRule<T>(owner: Owner, predicate: (value: T) => unknown): Rule<T, T> {
  return {
    ask: checkTest(owner, "exclude", predicate),
    accept: (item, answer) => (holds("exclude", answer) ? SKIP : item),
  };
}

/**
 * The iterator of {@link Iter.exclude}.
 *
 * @example
 * ```ts
 * new ExcludeIter([0, 1], Boolean).collect(); // => [0]
 * ```
 */
export class ExcludeIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, predicate: (value: T) => Verdict) {
    super("exclude", source);
    this.$rule = excludeRule(this, predicate);
  }
}
