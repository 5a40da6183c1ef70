import { checkNoOption } from "../../contract/checks.js";
import type { ItemOf, Nested, Rejected } from "../../contract/types.js";
import type { Effect, Verdict } from "../../values/answers.js";
import type { Option } from "../../values/index.js";
import type { Leaf } from "../adapters/flatten-deep.js";
import {
  EnumerateIter,
  ExcludeIter,
  FilterIter,
  FilterMapIter,
  FlatMapIter,
  FlattenDeepIter,
  FlattenIter,
  MapIter,
  pipe,
  ScanIter,
  TapIter,
} from "../adapters/index.js";
import { Protocol } from "../core/protocol.js";

/** The adapters of `Iter` that change or select items one by one. */
export abstract class Transforming<out T> extends Protocol<T> {
  /**
   * Transforms each item.
   *
   * @example
   * ```ts
   * of(1, 2).map((n) => n * 10).collect(); // => [10, 20]
   * ```
   */
  map<U>(fn: (value: T, index: number) => U): MapIter<T, U> {
    return new MapIter(this, fn);
  }

  /**
   * Keeps the items that satisfy `predicate`. A type guard narrows them.
   *
   * @example
   * ```ts
   * of(1, 2, 3).filter((n) => n !== 2).collect(); // => [1, 3]
   * ```
   */
  filter<S extends T>(predicate: (value: T, index: number) => value is S): FilterIter<S>;
  filter(predicate: (value: T, index: number) => Verdict): FilterIter<T>;
  filter(predicate: (value: T, index: number) => Verdict): FilterIter<T> {
    return new FilterIter(this, predicate);
  }

  /**
   * Drops the items that satisfy `predicate`. A type guard narrows the rest.
   *
   * @example
   * ```ts
   * of(1, null, 2).exclude((n) => n === null).sum(); // => 3
   * ```
   */
  exclude<U, S extends U>(
    this: Protocol<U>,
    predicate: (value: U) => value is S,
  ): ExcludeIter<Rejected<U, S>>;
  exclude(predicate: (value: T) => Verdict): ExcludeIter<T>;
  exclude(predicate: (value: T) => Verdict): ExcludeIter<T> {
    return new ExcludeIter(this, predicate);
  }

  /**
   * Transforms and filters in one step: yields the value of each `Some` that `fn` gives.
   *
   * @example
   * ```ts
   * range(4).filterMap((n) => (n % 2 ? Some(n * 3) : None)).collect(); // => [3, 9]
   * ```
   */
  filterMap<U>(fn: (value: T) => Option<U>): FilterMapIter<T, U> {
    return new FilterMapIter(this, fn);
  }

  /**
   * Yields the items of each source that `fn` gives, and closes each in turn. A string is rejected,
   * as by the native helper: wrap it in `chars` or an array.
   *
   * @example
   * ```ts
   * of(1, 2).flatMap((n) => [n, -n]).collect(); // => [1, -1, 2, -2]
   * ```
   */
  flatMap<U>(fn: (value: T, index: number) => Nested<U>): FlatMapIter<T, U> {
    return new FlatMapIter(this, fn);
  }

  /**
   * Removes one level of nesting. Every item must be a source, and not a string. Closing also closes
   * the items that are in hand already, such as the rest of an array of iterators.
   *
   * @example
   * ```ts
   * of([1], [], [2, 3]).flatten().collect(); // => [1, 2, 3]
   * ```
   */
  flatten<S extends Nested<unknown>>(this: Protocol<S>): FlattenIter<ItemOf<S>>;
  flatten(depth?: unknown): FlattenIter<unknown> {
    checkNoOption(this, "flatten", depth, 1, "call it again, or use flattenDeep");
    return new FlattenIter(this as Protocol<unknown> as Protocol<never>);
  }

  /**
   * Removes all nesting. Strings are leaves, and a source that contains itself is a `TypeError`. It
   * holds one open iterator per level.
   *
   * @example
   * ```ts
   * of(1, [2, ["ab"]]).flattenDeep().collect(); // => [1, 2, "ab"]
   * ```
   */
  flattenDeep<U>(this: Protocol<U>): FlattenDeepIter<Leaf<U>> {
    return new FlattenDeepIter(this);
  }

  /**
   * Yields the running total after each item. `initial` itself is not yielded.
   *
   * @example
   * ```ts
   * of(1, 2, 3).scan(0, (total, n) => total + n).collect(); // => [1, 3, 6]
   * ```
   */
  scan<A>(initial: A, fn: (total: A, value: T) => A): ScanIter<T, A> {
    return new ScanIter(this, initial, fn);
  }

  /**
   * Yields `[index, value]` pairs, counting from `start`.
   *
   * @example
   * ```ts
   * of("a", "b").enumerate(1).collect(); // => [[1, "a"], [2, "b"]]
   * ```
   */
  enumerate(start = 0): EnumerateIter<T> {
    return new EnumerateIter(this, start);
  }

  /**
   * Calls `fn` with each item as it passes.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * count().tap((n) => seen.push(n)).nth(1);
   * seen; // => [0, 1]
   * ```
   */
  tap(fn: (value: T) => Effect): TapIter<T> {
    return new TapIter(this, fn);
  }

  /**
   * Calls `fn` with this iterator, so that your own adapter fits in a method chain. If `fn` throws,
   * the iterator is closed.
   *
   * @example
   * ```ts
   * const doubled = (numbers: Iter<number>) => numbers.map((n) => n * 2);
   * range(3).pipe(doubled).sum(); // => 6
   * ```
   */
  pipe<Self extends Protocol<unknown>, R>(this: Self, fn: (iter: Self) => R): R {
    return pipe(this, fn);
  }
}
