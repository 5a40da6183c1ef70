import type { Awaitable } from "../../contract/async-types.js";
import {
  average,
  counting,
  fold,
  forEach,
  product,
  reduce,
  type Reducer,
  sum,
} from "../../sync/index.js";
import type { Option } from "../../values/index.js";
import { consumeAsync } from "../consumers/consume.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The consumers of `AsyncIter` that reduce items to one value. */
export abstract class AsyncReducing<out T> extends AsyncProtocol<T> {
  /**
   * Combines the items into one value, starting from `initial`. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).fold(10, async (total, n) => total + n); // => 13
   * ```
   */
  fold<A>(initial: A, fn: (total: A, value: T) => Awaitable<A>): Promise<A> {
    return consumeAsync(this, () => fold(this, initial, fn as (total: A, value: T) => A));
  }

  /**
   * Calls `fn` with each item, one at a time. Never resolves on endless input.
   *
   * @example
   * ```ts
   * const seen: string[] = [];
   * await fromAsync("ab").forEach(async (letter, i) => seen.push(letter + i));
   * seen; // => ["a0", "b1"]
   * ```
   */
  forEach(fn: (value: T, index: number) => unknown): Promise<void> {
    return consumeAsync(this, () => forEach(this, fn));
  }

  /**
   * Combines the items as an array's `reduce` does. Without `initial` it gives an `Option`. Never
   * resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).reduce((a, b) => a + b); // => Some(3)
   * ```
   */
  reduce(fn: (total: T, value: T, index: number) => Awaitable<T>): Promise<Option<T>>;
  reduce<A>(fn: (total: A, value: T, index: number) => Awaitable<A>, initial: A): Promise<A>;
  reduce(fn: (total: T, value: T, index: number) => unknown, ...initial: T[]): Promise<unknown> {
    return consumeAsync(this, () => reduce(this, fn as Reducer<T, T>, initial));
  }

  /**
   * How many items there are. It rejects with the error of an `Err` that ends a reader. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync("ab").count(); // => 2
   * ```
   */
  count(): Promise<number> {
    return consumeAsync(this, counting);
  }

  /**
   * The sum of numbers, which is 0 for none. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(4)).sum(); // => 6
   * ```
   */
  sum(this: AsyncProtocol<number>): Promise<number> {
    return consumeAsync(this, sum);
  }

  /**
   * The product of numbers, which is 1 for none. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([2, 3]).product(); // => 6
   * ```
   */
  product(this: AsyncProtocol<number>): Promise<number> {
    return consumeAsync(this, product);
  }

  /**
   * The mean of numbers, or `None` for none. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).average(); // => Some(1.5)
   * ```
   */
  average(this: AsyncProtocol<number>): Promise<Option<number>> {
    return consumeAsync(this, average);
  }
}
