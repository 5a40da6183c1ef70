import type { Verdict } from "../../values/answers.js";
import {
  DropIter,
  DropLastIter,
  DropWhileIter,
  StepByIter,
  TakeIter,
  TakeLastIter,
  TakeThroughIter,
  TakeWhileIter,
} from "../adapters/index.js";
import { Protocol } from "../core/protocol.js";

/** The adapters of `Iter` that keep a part of the input. */
export abstract class Slicing<out T> extends Protocol<T> {
  /**
   * Yields the first `count` items. It closes the source on the pull after the last one, so that
   * item stays usable. To keep the source open, call it on `byRef`.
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

  /**
   * Yields items while `predicate` holds, then closes the source. A type guard narrows them.
   *
   * The first rejected item is consumed. To keep it, use `PeekableIter.nextWhile`.
   *
   * @example
   * ```ts
   * count().takeWhile((n) => n * n < 5).collect(); // => [0, 1, 2]
   * ```
   */
  takeWhile<S extends T>(predicate: (value: T) => value is S): TakeWhileIter<S>;
  takeWhile(predicate: (value: T) => Verdict): TakeWhileIter<T>;
  takeWhile(predicate: (value: T) => Verdict): TakeWhileIter<T> {
    return new TakeWhileIter(this, predicate);
  }

  /**
   * Skips items while `predicate` holds, and yields all from the first that it rejects.
   *
   * @example
   * ```ts
   * of(0, 0, 1, 0).dropWhile((n) => n === 0).collect(); // => [1, 0]
   * ```
   */
  dropWhile(predicate: (value: T) => Verdict): DropWhileIter<T> {
    return new DropWhileIter(this, predicate);
  }

  /**
   * Yields all but the last `count` items. It reads `count` items ahead, and holds those.
   *
   * @example
   * ```ts
   * range(4).dropLast(1).collect(); // => [0, 1, 2]
   * ```
   */
  dropLast(count: number): DropLastIter<T> {
    return new DropLastIter(this, count);
  }

  /**
   * Yields the first item, and then every `step`th.
   *
   * @example
   * ```ts
   * range(7).stepBy(3).collect(); // => [0, 3, 6]
   * ```
   */
  stepBy(step: number): StepByIter<T> {
    return new StepByIter(this, step);
  }

  /**
   * Yields the last `count` items. It holds that many, and reads all at the first pull, which never
   * returns on endless input.
   *
   * @example
   * ```ts
   * range(5).takeLast(2).collect(); // => [3, 4]
   * ```
   */
  takeLast(count: number): TakeLastIter<T> {
    return new TakeLastIter(this, count);
  }

  /**
   * Yields items up to and including the first that satisfies `predicate`. It reads nothing past
   * that one, and closes the source on the pull after it.
   *
   * @example
   * ```ts
   * count().takeThrough((n) => n > 1).collect(); // => [0, 1, 2]
   * ```
   */
  takeThrough(predicate: (value: T) => Verdict): TakeThroughIter<T> {
    return new TakeThroughIter(this, predicate);
  }
}
