import { END } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

export function cycleRule<T>(): Rule<T, T> {
  const seen: T[] = [];
  let replayed = 0;
  return {
    accept(item) {
      seen.push(item);
      return item;
    },
    flush: () => (seen.length > 0 ? seen[replayed++ % seen.length] : END),
  };
}

/**
 * The iterator of {@link Iter.cycle}.
 *
 * @example
 * ```ts
 * new CycleIter([1, 2]).take(3).collect(); // => [1, 2, 1]
 * ```
 */
export class CycleIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>) {
    super("cycle", source);
    this.$rule = cycleRule();
  }
}
