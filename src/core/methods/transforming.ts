import { FilterIter, MapIter } from "../../adapters/index.js";
import { Searching } from "./searching.js";

/** The adapters of `Iter` that change or select items one by one. */
export abstract class Transforming<out T> extends Searching<T> {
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
  filter(predicate: (value: T, index: number) => unknown): FilterIter<T>;
  filter(predicate: (value: T, index: number) => unknown): FilterIter<T> {
    return new FilterIter(this, predicate);
  }
}
