import { ChainIter, CycleIter, ZipIter } from "../../adapters/index.js";
import type { ItemOf, ItemsOf, Source } from "../types.js";
import { Slicing } from "./slicing.js";

/** The adapters of `Iter` that join inputs, or group neighbouring items. */
export abstract class Combining<out T> extends Slicing<T> {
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
    return new ChainIter(this, ...others);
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
    return new ZipIter<unknown[]>(this, ...others);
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
}
