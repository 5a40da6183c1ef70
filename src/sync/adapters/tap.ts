import { checkTest } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { type Effect, unawaited } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";

export function tapRule<T>(owner: Owner, fn: (value: T) => unknown): Rule<T, T> {
  return {
    ask: checkTest(owner, "tap", fn, "fn"),
    accept(item, answer) {
      unawaited("tap", answer);
      return item;
    },
  };
}

/**
 * The iterator of {@link Iter.tap}.
 *
 * @example
 * ```ts
 * new TapIter([1], String).collect(); // => [1]
 * ```
 */
export class TapIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, fn: (value: T) => Effect) {
    super("tap", source);
    this.$rule = tapRule(this, fn);
  }
}
