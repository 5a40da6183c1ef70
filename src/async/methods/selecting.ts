import type { AsyncSource, AsyncVerdict } from "../../contract/async-types.js";
import { checkEquality } from "../../contract/callbacks.js";
import {
  dedupRule,
  intersectRule,
  subtractRule,
  uniqueRule,
  uniqueWithRule,
} from "../../sync/index.js";
import {
  adoptOtherAsync,
  AsyncChainIter,
  AsyncMembership,
  AsyncTransform,
} from "../adapters/index.js";
import { untilClosed } from "../core/abort.js";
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
  dedup(equal?: (a: T, b: T) => AsyncVerdict): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, dedupRule(this, equal));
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
    return new AsyncTransform<T, T>(this, uniqueRule(this, key));
  }

  /**
   * Yields each item that `equal` matches with no earlier one. It holds all that it yields and
   * takes quadratic time, so prefer `unique` with a key.
   *
   * @example
   * ```ts
   * await fromAsync([1, 3, 2]).uniqueWith((a, b) => a % 2 === b % 2).collect(); // => [1, 2]
   * ```
   */
  uniqueWith(equal: (a: T, b: T) => AsyncVerdict): AsyncIter<T> {
    const isSame = untilClosed(this, checkEquality(this, "uniqueWith", equal));
    return new AsyncTransform<T, T>(this, uniqueWithRule(this, isSame));
  }

  /**
   * Yields the items that `other` has too, each once. It reads `other` as far as each answer needs,
   * which for a missing item is to its end, and holds what it has read.
   *
   * @example
   * ```ts
   * await fromAsync([3, 1, 3]).intersect([3]).collect(); // => [3]
   * ```
   */
  intersect(other: AsyncSource<unknown>): AsyncIter<T> {
    return new AsyncMembership<T>("intersect", this, other, intersectRule);
  }

  /**
   * Yields the items that `other` lacks, repeats included. It reads all of `other` before it yields
   * one, and holds that.
   *
   * @example
   * ```ts
   * await fromAsync([3, 1, 3]).subtract([1]).collect(); // => [3, 3]
   * ```
   */
  subtract(other: AsyncSource<unknown>): AsyncIter<T> {
    return new AsyncMembership<T>("subtract", this, other, subtractRule);
  }

  /**
   * Yields these items and then those of `other`, each value once. It holds all that it yields.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).union([2, 3]).collect(); // => [1, 2, 3]
   * ```
   */
  union<U = T>(other: AsyncSource<U>): AsyncIter<T | U> {
    return new AsyncChainIter<T | U>("union", [
      this,
      adoptOtherAsync(this, "union", other),
    ]).unique();
  }
}
