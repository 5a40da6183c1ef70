import { checkNoOption } from "../../contract/checks.js";
import type { ItemOf, ItemsOf, Source } from "../../contract/types.js";
import type { Key, Verdict } from "../../values/answers.js";
import {
  ChainIter,
  ChunkByIter,
  ChunksIter,
  CycleIter,
  IntersperseIter,
  listed,
  SplitBeforeIter,
  SplitOnIter,
  WindowsIter,
  ZipIter,
} from "../adapters/index.js";
import { Protocol } from "../core/protocol.js";

/** The adapters of `Iter` that join inputs, or group neighbouring items. */
export abstract class Combining<out T> extends Protocol<T> {
  /**
   * Yields these items, then those of each of `others`.
   *
   * @example
   * ```ts
   * of(1).chain([2, 3]).collect(); // => [1, 2, 3]
   * ```
   */
  chain<Others extends Source<unknown>[]>(...others: Others): ChainIter<T | ItemOf<Others[number]>>;
  chain(...others: Source<unknown>[]): ChainIter<unknown> {
    return new ChainIter(listed([this, ...others]));
  }

  /**
   * Yields tuples of one item from this and one from each of `others`, until one of them ends. It
   * pulls left to right, so the sources before the one that ends each lose an item.
   *
   * @example
   * ```ts
   * of("a", "b").zip(count(1)).collect(); // => [["a", 1], ["b", 2]]
   * ```
   */
  zip<Others extends Source<unknown>[]>(...others: Others): ZipIter<[T, ...ItemsOf<Others>]>;
  zip(...others: Source<unknown>[]): ZipIter<unknown[]> {
    return new ZipIter<unknown[]>(listed([this, ...others]));
  }

  /**
   * Repeats the items without end, unless there are none. It keeps every item of the first pass.
   *
   * @example
   * ```ts
   * of(1, 2).cycle().take(5).collect(); // => [1, 2, 1, 2, 1]
   * ```
   */
  cycle(): CycleIter<T> {
    return new CycleIter(this);
  }

  /**
   * Puts `separator` between the items. It reads one item ahead, to know that one follows.
   *
   * @example
   * ```ts
   * of(1, 2).intersperse("+").collect(); // => [1, "+", 2]
   * ```
   */
  intersperse<S = T>(separator: S): IntersperseIter<T | S> {
    return new IntersperseIter<T | S>(this, separator);
  }

  /**
   * Groups the items into fresh arrays of `size`. The last may be shorter. If the source fails, what it holds comes first, and then the error, even at a close.
   *
   * @example
   * ```ts
   * range(5).chunks(2).collect(); // => [[0, 1], [2, 3], [4]]
   * ```
   */
  chunks(size: number): ChunksIter<T> {
    return new ChunksIter(this, size);
  }

  /**
   * Yields each run of `size` neighbours as a fresh array, and nothing if there are fewer. It holds
   * `size` items.
   *
   * @example
   * ```ts
   * range(4).windows(3).collect(); // => [[0, 1, 2], [1, 2, 3]]
   * ```
   */
  windows(size: number): WindowsIter<T>;
  windows(size: number, undersized?: unknown): WindowsIter<T> {
    checkNoOption(this, "windows", undersized, "only-full", "every window is full");
    return new WindowsIter(this, size);
  }

  /**
   * Groups neighbours with the same key, as `[key, items]`. It holds one group, and reads one item
   * past it.
   *
   * @example
   * ```ts
   * of(1, 3, 2).chunkBy((n) => n % 2).collect(); // => [[1, [1, 3]], [0, [2]]]
   * ```
   */
  chunkBy<K, Finally = never>(key: Key<T, K, Finally>): ChunkByIter<T, K>;
  chunkBy<K>(key: (value: T) => K): ChunkByIter<T, K> {
    return new ChunkByIter(this, key);
  }

  /**
   * Starts a new group at each item that satisfies `predicate`. No group is empty. It holds one
   * group, and reads one item past it.
   *
   * @example
   * ```ts
   * of(1, 0, 2, 0).splitBefore((n) => n === 0).collect(); // => [[1], [0, 2], [0]]
   * ```
   */
  splitBefore(predicate: (value: T) => Verdict): SplitBeforeIter<T> {
    return new SplitBeforeIter(this, predicate);
  }

  /**
   * Splits into groups at the items that satisfy `predicate`, and drops those. As with
   * `String.split`, a group may be empty, and there is always one more than there are separators.
   * It holds one group.
   *
   * @example
   * ```ts
   * of(1, 0, 0, 2).splitOn((n) => n === 0).collect(); // => [[1], [], [2]]
   * ```
   */
  splitOn(predicate: (value: T) => Verdict): SplitOnIter<T> {
    return new SplitOnIter(this, predicate);
  }
}
