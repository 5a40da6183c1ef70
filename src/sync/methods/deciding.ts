import type { Ordered } from "../../contract/order.js";
import type { Source } from "../../contract/types.js";
import type { Verdict } from "../../values/answers.js";
import { adoptOther, SubtractIter, ZipLongestIter } from "../adapters/index.js";
import { consume } from "../consumers/collector.js";
import {
  compareRows,
  equalRows,
  every,
  includes,
  isSorted,
  none,
  some,
} from "../consumers/decide.js";
import { Protocol } from "../core/protocol.js";

/** The consumers of `Iter` that answer a question. Each stops as soon as it knows. */
export abstract class Deciding<out T> extends Protocol<T> {
  /**
   * Whether some item equals `value`. Never returns on endless input without it.
   *
   * @example
   * ```ts
   * of(1, NaN).includes(NaN); // => true
   * ```
   */
  includes(value: T): boolean;
  includes(value: T, fromIndex?: unknown): boolean {
    return consume(this, includes(this, value, fromIndex));
  }

  /**
   * Whether some item satisfies `predicate`. Never returns on endless input with no match.
   *
   * @example
   * ```ts
   * count().some((n) => n > 9); // => true
   * ```
   */
  some(predicate: (value: T, index: number) => Verdict): boolean {
    return consume(this, some(this, predicate));
  }

  /**
   * Whether every item satisfies `predicate`. Never returns on endless input that does.
   *
   * @example
   * ```ts
   * count().every((n) => n < 9); // => false
   * ```
   */
  every(predicate: (value: T, index: number) => Verdict): boolean {
    return consume(this, every(this, predicate));
  }

  /**
   * Whether no item satisfies `predicate`. Never returns on endless input with no match.
   *
   * @example
   * ```ts
   * range(3).none((n) => n > 9); // => true
   * ```
   */
  none(predicate: (value: T) => Verdict): boolean {
    return consume(this, none(this, predicate));
  }

  /**
   * Whether the items are in ascending order, ties allowed. Never returns on endless sorted input.
   *
   * @example
   * ```ts
   * of(1, 1, 2).isSorted(); // => true
   * ```
   */
  isSorted(this: Protocol<Ordered>, compare?: (a: T, b: T) => number): boolean;
  isSorted(compare: (a: T, b: T) => number): boolean;
  isSorted(compare?: (a: T, b: T) => number): boolean {
    return consume(this, isSorted(this, compare));
  }

  /**
   * Whether `other` has every item. It holds as much of `other` as it had to read, and closes both.
   * May never return if either is endless.
   *
   * @example
   * ```ts
   * of(2, 1, 2).isSubsetOf([1, 2, 3]); // => true
   * ```
   */
  isSubsetOf(other: Source<unknown>): boolean {
    return new SubtractIter(this, adoptOther(this, "isSubsetOf", other)).first().isNone();
  }

  /**
   * Whether `other` has the same items in the same order. Closes both. Never returns on two equal
   * endless inputs.
   *
   * @example
   * ```ts
   * range(2).equals([0, 1]); // => true
   * ```
   */
  equals<U = T>(other: Source<U>, equal?: (a: T, b: U) => Verdict): boolean {
    const rows = new ZipLongestIter<[T, U]>(this, adoptOther(this, "equals", other));
    return consume(rows, equalRows(rows, equal));
  }

  /**
   * Compares with `other` item by item, as a dictionary does: -1 if this comes first, 1 if `other`
   * does, and else 0. Closes both. Never returns on two equal endless inputs.
   *
   * @example
   * ```ts
   * of(1, 2, 3).compare([1, 2, 4]); // => -1
   * ```
   */
  compare(this: Protocol<Ordered>, other: Source<T>, compare?: (a: T, b: T) => number): -1 | 0 | 1;
  compare(other: Source<T>, compare: (a: T, b: T) => number): -1 | 0 | 1;
  compare(other: Source<T>, compare?: (a: T, b: T) => number): -1 | 0 | 1 {
    const rows = new ZipLongestIter<[T, T]>(this, adoptOther(this, "compare", other));
    return consume(rows, compareRows(rows, compare));
  }
}
