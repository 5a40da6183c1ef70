import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.counted}.
 *
 * @example
 * ```ts
 * new CountedIter([7]).collect(); // => [7]
 * ```
 */
export class CountedIter<out T> extends Transform<T, T> {
  private passed = 0;

  constructor(source: Source<T>) {
    super("counted", source);
  }

  /** How many items it has yielded so far. */
  get yielded(): number {
    return this.passed;
  }

  /** @internal */
  $accept(item: T): T {
    this.passed++;
    return item;
  }
}
