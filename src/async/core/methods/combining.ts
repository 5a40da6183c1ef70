import * as sync from "../../../index.js";
import type { ChunksOptions } from "../../adapters/chunks.js";
import {
  AsyncChainIter,
  AsyncChunksIter,
  AsyncTransform,
  AsyncZipIter,
  MapConcurrentIter,
  PrefetchIter,
  teeAsync,
} from "../../adapters/index.js";
import type { ConcurrencyOptions } from "../../adapters/map-concurrent.js";
import type { AsyncIter } from "../iter.js";
import type { AsyncItemOf, AsyncItemsOf, AsyncSource } from "../types.js";
import { AsyncTransforming } from "./transforming.js";

/** The adapters of `AsyncIter` that join, group, share or read ahead. */
export abstract class AsyncCombining<out T> extends AsyncTransforming<T> {
  /**
   * Yields these items, then those of each of `others`.
   *
   * @example
   * ```ts
   * await fromAsync([1]).chain([2]).collect(); // => [1, 2]
   * ```
   */
  chain<Others extends AsyncSource<unknown>[]>(
    ...others: Others
  ): AsyncIter<T | AsyncItemOf<Others[number]>>;
  chain(...others: AsyncSource<unknown>[]): AsyncIter<unknown> {
    return new AsyncChainIter("chain", [this, ...others]);
  }

  /**
   * Yields tuples of one item from this and one from each of `others`, read left to right, until
   * one of them ends. The sources before that one each lose an item.
   *
   * @example
   * ```ts
   * await fromAsync("ab").zip(count()).collect(); // => [["a", 0], ["b", 1]]
   * ```
   */
  zip<Others extends AsyncSource<unknown>[]>(
    ...others: Others
  ): AsyncIter<[T, ...AsyncItemsOf<Others>]>;
  zip(...others: AsyncSource<unknown>[]): AsyncIter<unknown[]> {
    return new AsyncZipIter("zip", [this, ...others]);
  }

  /**
   * Groups the items into fresh arrays of `size`. The last may be shorter, and so may one that has
   * waited `maxWaitMs` since its first item. None is empty.
   *
   * @example
   * ```ts
   * const { iter, trySend } = channel<number>({ capacity: 9 });
   * trySend(1);
   * await iter.chunks(100, { maxWaitMs: 5 }).first(); // => Some([1])
   * ```
   */
  chunks(size: number, options?: ChunksOptions): AsyncIter<T[]> {
    return new AsyncChunksIter<T>(this, size, options);
  }

  /**
   * Yields each run of `size` neighbours as a fresh array. It holds `size` items.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).windows(2).collect(); // => [[0, 1], [1, 2]]
   * ```
   */
  windows(size: number): AsyncIter<T[]> {
    return new AsyncTransform<T, T[]>(this, (none) => new sync.WindowsIter<T>(none, size));
  }

  /**
   * Groups neighbours with the same key, as `[key, items]`. It holds one group, and reads one item
   * past it.
   *
   * @example
   * ```ts
   * await fromAsync([1, 3, 2]).chunkBy((n) => n % 2).collect(); // => [[1, [1, 3]], [0, [2]]]
   * ```
   */
  chunkBy<K>(key: (value: T) => K): AsyncIter<[Awaited<K>, T[]]>;
  chunkBy(key: (value: T) => unknown): AsyncIter<[unknown, T[]]> {
    return new AsyncTransform<T, [unknown, T[]]>(this, (none) => new sync.ChunkByIter(none, key));
  }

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

  /**
   * Transforms several items at once. From the first pull it reads ahead, and has at most
   * `concurrency` items in hand, running or finished.
   *
   * On a failure or `close()` it aborts the `signal` of each running callback, and does not wait
   * for them. Results that were ready and next in line still come out before the error.
   *
   * @example
   * ```ts
   * const doubled = fromAsync(range(3)).mapConcurrent(async (n) => n * 2, { concurrency: 2 });
   * await doubled.collect(); // => [0, 2, 4]
   * ```
   */
  mapConcurrent<U>(
    fn: (value: T, signal: AbortSignal) => U,
    options: ConcurrencyOptions,
  ): AsyncIter<Awaited<U>>;
  mapConcurrent(
    fn: (value: T, signal: AbortSignal) => unknown,
    options: ConcurrencyOptions,
  ): AsyncIter<unknown> {
    return new MapConcurrentIter(this, fn, options);
  }

  /**
   * From the first pull, reads up to `size` items ahead while the consumer is busy. An error comes
   * after the items that were read before it.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).prefetch(2).collect(); // => [0, 1, 2]
   * ```
   */
  prefetch(size: number): AsyncIter<T> {
    return new PrefetchIter<T>(this, size);
  }
}
