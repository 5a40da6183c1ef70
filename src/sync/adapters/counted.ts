import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

export function countedRule<T>(tally: { yielded: number }): Rule<T, T> {
  return {
    accept(item) {
      tally.yielded++;
      return item;
    },
  };
}

/**
 * The iterator of {@link Iter.counted}.
 *
 * @example
 * ```ts
 * new CountedIter([7]).collect(); // => [7]
 * ```
 */
export class CountedIter<out T> extends Transform<T, T> {
  private readonly tally = { yielded: 0 };

  constructor(source: Source<T>) {
    super("counted", source);
    this.$rule = countedRule(this.tally);
  }

  /** How many items it has yielded so far. */
  get yielded(): number {
    return this.tally.yielded;
  }
}
