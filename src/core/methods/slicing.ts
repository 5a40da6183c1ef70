import { DropIter, TakeIter } from "../../adapters/index.js";
import { Transforming } from "./transforming.js";

/** The adapters of `Iter` that keep a part of the input. */
export abstract class Slicing<out T> extends Transforming<T> {
  /**
   * Yields the first `count` items. It closes the source on the pull after the last one, so that
   * item stays usable. To keep the source open, call it on {@link Iter.byRef}.
   *
   * @example
   * ```ts
   * count().take(2).collect(); // => [0, 1]
   * ```
   */
  take(count: number): TakeIter<T> {
    return new TakeIter(this, count);
  }

  /**
   * Skips the first `count` items, at the first pull.
   *
   * @example
   * ```ts
   * of(1, 2, 3).drop(2).collect(); // => [3]
   * ```
   */
  drop(count: number): DropIter<T> {
    return new DropIter(this, count);
  }
}
