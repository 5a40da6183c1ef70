import { Queue } from "../../collections/queue.js";
import { checkNumber, LIMIT, type Owner } from "../../contract/checks.js";
import { END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

export function takeLastRule<T>(owner: Owner, count: number): Rule<T, T> {
  checkNumber(owner, "takeLast", "count", count, LIMIT);
  const held = new Queue<T>();
  return {
    accept(item) {
      held.push(item);
      if (held.size > count) held.shift();
      return SKIP;
    },
    flush: () => (held.size > 0 ? held.shift() : END),
  };
}

/**
 * The iterator of {@link Iter.takeLast}.
 *
 * @example
 * ```ts
 * new TakeLastIter([1, 2], 1).collect(); // => [2]
 * ```
 */
export class TakeLastIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, count: number) {
    super("takeLast", source);
    this.$rule = takeLastRule(this, count);
  }
}
