import type { AsyncSource } from "../../contract/async-types.js";
import { countedRule } from "../../sync/index.js";
import { AsyncTransform } from "./transform.js";

/**
 * The iterator of {@link AsyncIter.counted}.
 *
 * @example
 * ```ts
 * new AsyncCountedIter([7]).yielded; // => 0
 * ```
 */
export class AsyncCountedIter<out T> extends AsyncTransform<T, T> {
  private readonly tally: { yielded: number };

  constructor(source: AsyncSource<T>) {
    const tally = { yielded: 0 };
    super(source, countedRule(tally));
    this.tally = tally;
  }

  /** How many items it has yielded so far. */
  get yielded(): number {
    return this.tally.yielded;
  }
}
