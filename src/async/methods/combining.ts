import type {
  AsyncItemOf,
  AsyncItemsOf,
  AsyncSource,
  AsyncVerdict,
} from "../../contract/async-types.js";
import { checkNoOption } from "../../contract/checks.js";
import {
  chunkByRule,
  cycleRule,
  intersperseRule,
  splitBeforeRule,
  splitOnRule,
  windowsRule,
  zipRule,
} from "../../sync/index.js";
import type { ChunksOptions } from "../adapters/chunks.js";
import { AsyncChainIter, AsyncChunksIter, AsyncMixer, AsyncTransform } from "../adapters/index.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The adapters of `AsyncIter` that join inputs, or group neighbouring items. */
export abstract class AsyncCombining<out T> extends AsyncProtocol<T> {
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
    return new AsyncMixer("zip", [this, ...others], zipRule<unknown[]>);
  }

  /**
   * Groups the items into fresh arrays of `size`. The last may be shorter, and so may one that has
   * waited `maxWaitMs` since its first item. None is empty. With `maxWaitMs`, `size` may be `Infinity`:
   * then it holds all that comes in that time. If the source fails, what it holds comes first, and then the error, even at a close.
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
  windows(size: number): AsyncIter<T[]>;
  windows(size: number, undersized?: unknown): AsyncIter<T[]> {
    checkNoOption(this, "windows", undersized, "only-full", "every window is full");
    return new AsyncTransform<T, T[]>(this, windowsRule(this, size));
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
    return new AsyncTransform<T, [unknown, T[]]>(this, chunkByRule(this, key));
  }

  /**
   * Splits into groups at the items that satisfy `predicate`, and drops those. As with
   * `String.split`, a group may be empty, and there is always one more than there are separators.
   * It holds one group.
   *
   * @example
   * ```ts
   * await fromAsync([1, 0, 0, 2]).splitOn((n) => n === 0).collect(); // => [[1], [], [2]]
   * ```
   */
  splitOn(predicate: (value: T) => AsyncVerdict): AsyncIter<T[]> {
    return new AsyncTransform<T, T[]>(this, splitOnRule(this, predicate));
  }

  /**
   * Repeats the items without end, unless there are none. It keeps every item of the first pass.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).cycle().take(3).collect(); // => [1, 2, 1]
   * ```
   */
  cycle(): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, cycleRule());
  }

  /**
   * Puts `separator` between the items. It reads one item ahead, to know that one follows.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).intersperse("+").collect(); // => [1, "+", 2]
   * ```
   */
  intersperse<S = T>(separator: S): AsyncIter<T | S> {
    return new AsyncTransform<T | S, T | S>(this, intersperseRule(separator));
  }

  /**
   * Starts a new group at each item that satisfies `predicate`. No group is empty. It holds one
   * group, and reads one item past it.
   *
   * @example
   * ```ts
   * await fromAsync([1, 0, 2]).splitBefore((n) => n === 0).collect(); // => [[1], [0, 2]]
   * ```
   */
  splitBefore(predicate: (value: T) => AsyncVerdict): AsyncIter<T[]> {
    return new AsyncTransform<T, T[]>(this, splitBeforeRule(this, predicate));
  }
}
