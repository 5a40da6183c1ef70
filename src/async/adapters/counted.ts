import type { AsyncSource } from "../../contract/async-types.js";
import { CountedIter } from "../../sync/index.js";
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
  constructor(source: AsyncSource<T>) {
    super(source, (none) => new CountedIter<T>(none));
  }

  /** How many items it has yielded so far. */
  get yielded(): number {
    return (this.rule as CountedIter<T>).yielded;
  }
}
