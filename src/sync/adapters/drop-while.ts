import { checkTest } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";

export function dropWhileRule<T>(owner: Owner, predicate: (value: T) => unknown): Rule<T, T> {
  const test = checkTest(owner, "dropWhile", predicate);
  let isDropping = true;
  return {
    ask: (item) => isDropping && test(item),
    accept(item, answer) {
      isDropping = holds("dropWhile", answer);
      return isDropping ? SKIP : item;
    },
  };
}

/**
 * The iterator of {@link Iter.dropWhile}.
 *
 * @example
 * ```ts
 * new DropWhileIter([1, 0, 2], Boolean).collect(); // => [0, 2]
 * ```
 */
export class DropWhileIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, predicate: (value: T) => Verdict) {
    super("dropWhile", source);
    this.$rule = dropWhileRule(this, predicate);
  }
}
