import { teeAsync } from "../adapters/index.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The adapters of `AsyncIter` that reorder or share items. */
export abstract class AsyncBuffering<out T> extends AsyncProtocol<T> {
  /**
   * Splits into `count` iterators that each yield every item. It holds the items between the
   * slowest open branch and the fastest. The source closes with the last branch.
   *
   * @example
   * ```ts
   * const [a, b] = fromAsync(range(3)).tee();
   * await Promise.all([a.sum(), b.count()]); // => [3, 3]
   * ```
   */
  tee(count?: 2): [AsyncIter<T>, AsyncIter<T>];
  tee(count: number): AsyncIter<T>[];
  tee(count = 2): AsyncIter<T>[] {
    return teeAsync(this, count);
  }
}
