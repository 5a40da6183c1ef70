import type { Source } from "../../contract/types.js";
import type { Key, Verdict } from "../../values/answers.js";
import {
  adoptOther,
  ChainIter,
  DedupIter,
  IntersectIter,
  SubtractIter,
  UniqueIter,
  UniqueWithIter,
} from "../adapters/index.js";
import { Protocol } from "../core/protocol.js";

/** The adapters of `Iter` that select distinct items. Equality is SameValueZero, as in a `Set`. */
export abstract class Selecting<out T> extends Protocol<T> {
  /**
   * Collapses each run of equal neighbours into its first item, which `equal` gets as `a`.
   *
   * @example
   * ```ts
   * of(1, 1, 2, 1).dedup().collect(); // => [1, 2, 1]
   * ```
   */
  dedup(equal?: (a: T, b: T) => Verdict): DedupIter<T> {
    return new DedupIter(this, equal);
  }

  /**
   * Yields the first item with each key, which by default is the item. It holds every key it has
   * seen.
   *
   * @example
   * ```ts
   * of(1, 2, 1, 3).unique().collect(); // => [1, 2, 3]
   * ```
   */
  unique<K, Finally = never>(key?: Key<T, K, Finally>): UniqueIter<T>;
  unique(key?: (value: T) => unknown): UniqueIter<T> {
    return new UniqueIter(this, key);
  }

  /**
   * Yields each item that `equal` matches with no earlier one. It holds all that it yields and
   * takes quadratic time, so prefer `unique` with a key.
   *
   * @example
   * ```ts
   * of(1, 1.2, 3).uniqueWith((a, b) => Math.abs(a - b) < 1).collect(); // => [1, 3]
   * ```
   */
  uniqueWith(equal: (a: T, b: T) => Verdict): UniqueWithIter<T> {
    return new UniqueWithIter(this, equal);
  }

  /**
   * Yields the items that `other` has too, each once. It reads `other` as far as each answer needs,
   * which for a missing item is to its end, and holds what it has read.
   *
   * @example
   * ```ts
   * of(3, 1, 3, 2).intersect([2, 3]).collect(); // => [3, 2]
   * ```
   */
  intersect(other: Source<unknown>): IntersectIter<T> {
    return new IntersectIter(this, other);
  }

  /**
   * Yields the items that `other` lacks, repeats included. It reads all of `other` before it yields
   * one, and holds that.
   *
   * @example
   * ```ts
   * of(0, 3, 2, 3).subtract([0, 4]).collect(); // => [3, 2, 3]
   * ```
   */
  subtract(other: Source<unknown>): SubtractIter<T> {
    return new SubtractIter(this, other);
  }

  /**
   * Yields these items and then those of `other`, each value once. It holds all that it yields.
   *
   * @example
   * ```ts
   * of(1, 2, 1).union([3, 2]).collect(); // => [1, 2, 3]
   * ```
   */
  union<U = T>(other: Source<U>): UniqueIter<T | U> {
    return new UniqueIter(new ChainIter<T | U>(this, adoptOther(this, "union", other)));
  }
}
