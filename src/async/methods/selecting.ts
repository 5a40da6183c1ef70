import { DedupIter, UniqueIter } from "../../sync/index.js";
import { AsyncTransform } from "../adapters/index.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The adapters of `AsyncIter` that select distinct items. Equality is SameValueZero, as in a `Set`. */
export abstract class AsyncSelecting<out T> extends AsyncProtocol<T> {
  /**
   * Collapses each run of equal neighbours into its first item.
   *
   * @example
   * ```ts
   * await fromAsync([1, 1, 2]).dedup().collect(); // => [1, 2]
   * ```
   */
  dedup(equal?: (a: T, b: T) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, (none) => new DedupIter<T>(none, equal));
  }

  /**
   * Yields the first item with each key, which by default is the item. It holds every key it has
   * seen.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2, 1]).unique().collect(); // => [1, 2]
   * ```
   */
  unique(key?: (value: T) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, (none) => new UniqueIter<T>(none, key));
  }
}
