import type { AsyncVerdict } from "../../contract/async-types.js";
import {
  dropLastRule,
  dropRule,
  dropWhileRule,
  stepByRule,
  takeLastRule,
  takeThroughRule,
  takeWhileRule,
} from "../../sync/index.js";
import { AsyncTakeIter, AsyncTransform } from "../adapters/index.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The adapters of `AsyncIter` that keep a part of the input. */
export abstract class AsyncSlicing<out T> extends AsyncProtocol<T> {
  /**
   * Yields the first `count` items, and closes the source on the pull after the last one.
   *
   * @example
   * ```ts
   * await fromAsync(count()).take(2).collect(); // => [0, 1]
   * ```
   */
  take(count: number): AsyncIter<T> {
    return new AsyncTakeIter<T>(this, count);
  }

  /**
   * Skips the first `count` items.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).drop(1).collect(); // => [2]
   * ```
   */
  drop(count: number): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, dropRule(this, count));
  }

  /**
   * Yields items while `predicate` holds. The first rejected item is consumed.
   *
   * @example
   * ```ts
   * await fromAsync(count()).takeWhile((n) => n < 2).collect(); // => [0, 1]
   * ```
   */
  takeWhile<S extends T>(predicate: (value: T) => value is S): AsyncIter<S>;
  takeWhile(predicate: (value: T) => AsyncVerdict): AsyncIter<T>;
  takeWhile(predicate: (value: T) => AsyncVerdict): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, takeWhileRule(this, predicate));
  }

  /**
   * Skips items while `predicate` holds.
   *
   * @example
   * ```ts
   * await fromAsync([0, 1, 0]).dropWhile((n) => n === 0).collect(); // => [1, 0]
   * ```
   */
  dropWhile(predicate: (value: T) => AsyncVerdict): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, dropWhileRule(this, predicate));
  }

  /**
   * Yields the last `count` items. It holds that many, and reads all at the first pull, which never
   * resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(5)).takeLast(2).collect(); // => [3, 4]
   * ```
   */
  takeLast(count: number): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, takeLastRule(this, count));
  }

  /**
   * Yields items up to and including the first that satisfies `predicate`. It reads nothing past
   * that one, and closes the source on the pull after it.
   *
   * @example
   * ```ts
   * await fromAsync(count()).takeThrough((n) => n > 1).collect(); // => [0, 1, 2]
   * ```
   */
  takeThrough(predicate: (value: T) => AsyncVerdict): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, takeThroughRule(this, predicate));
  }

  /**
   * Yields all but the last `count` items. It reads `count` items ahead, and holds those.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).dropLast(1).collect(); // => [0, 1]
   * ```
   */
  dropLast(count: number): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, dropLastRule(this, count));
  }

  /**
   * Yields the first item, and then every `step`th.
   *
   * @example
   * ```ts
   * await fromAsync(range(7)).stepBy(3).collect(); // => [0, 3, 6]
   * ```
   */
  stepBy(step: number): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, stepByRule(this, step));
  }
}
