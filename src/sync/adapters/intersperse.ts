import { type Skip, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

export function intersperseRule<T>(separator: T): Rule<T, T> {
  let isFirst = true;
  /** The item that follows the separator just yielded. */
  let waiting: T | Skip = SKIP;
  return {
    ready() {
      const item = waiting;
      waiting = SKIP;
      return item;
    },
    accept(item) {
      if (isFirst) {
        isFirst = false;
        return item;
      }
      waiting = item;
      return separator;
    },
  };
}

/**
 * The iterator of {@link Iter.intersperse}.
 *
 * @example
 * ```ts
 * new IntersperseIter([1, 2], 0).collect(); // => [1, 0, 2]
 * ```
 */
export class IntersperseIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, separator: T) {
    super("intersperse", source);
    this.$rule = intersperseRule(separator);
  }
}
