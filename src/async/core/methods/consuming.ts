import * as gather from "../../../consumers/gather.js";
import * as reduce from "../../../consumers/reduce.js";
import * as search from "../../../consumers/search.js";
import * as decide from "../../../consumers/decide.js";
import type { Option } from "../../../values/index.js";
import { consumeAsync } from "../consume.js";
import { AsyncProtocol } from "../protocol.js";
import type { Awaitable } from "../types.js";

/**
 * The consumers of `AsyncIter`. Each closes the iterator, and waits for that, before it settles.
 */
export abstract class AsyncConsuming<out T> extends AsyncProtocol<T> {
  /**
   * Gathers the items into an array. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(2)).collect(); // => [0, 1]
   * ```
   */
  collect(): Promise<T[]> {
    return consumeAsync(this, gather.toArray<T>);
  }

  /**
   * The native helpers' name for {@link AsyncIter.collect}. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(2)).toArray(); // => [0, 1]
   * ```
   */
  toArray(): Promise<T[]> {
    return this.collect();
  }

  /**
   * Gathers the items into a `Set`. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([1, 1]).toSet(); // => new Set([1])
   * ```
   */
  toSet(): Promise<Set<T>> {
    return consumeAsync(this, gather.toSet<T>);
  }

  /**
   * Gathers `[key, value]` pairs into a `Map`. The last value of a key wins. Never resolves on
   * endless input.
   *
   * @example
   * ```ts
   * await fromAsync("a").enumerate().toMap(); // => new Map([[0, "a"]])
   * ```
   */
  toMap<P extends gather.Pair<unknown, unknown>>(this: AsyncProtocol<P>): Promise<Map<P[0], P[1]>> {
    return consumeAsync(this, gather.toMap);
  }

  /**
   * A `Map` from each key to all the items that have it, in order. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([1, 3]).groupBy(async (n) => n % 2); // => new Map([[1, [1, 3]]])
   * ```
   */
  groupBy<K>(key: (value: T) => K): Promise<Map<Awaited<K>, T[]>>;
  groupBy(key: (value: T) => unknown): Promise<Map<unknown, T[]>> {
    return consumeAsync(this, () => gather.groupBy(this, key));
  }

  /**
   * Joins the items as an array would. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).join("-"); // => "0-1-2"
   * ```
   */
  join(separator = ","): Promise<string> {
    return consumeAsync(this, () => gather.join(this, separator));
  }

  /**
   * Combines the items into one value, starting from `initial`. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).fold(10, async (total, n) => total + n); // => 13
   * ```
   */
  fold<A>(initial: A, fn: (total: A, value: T) => Awaitable<A>): Promise<A> {
    return consumeAsync(this, () => reduce.folding(this, initial, fn as (total: A, value: T) => A));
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
    return consumeAsync(this, () => reduce.reduce(this, fn as reduce.Reducer<T, T>, initial));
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
    return consumeAsync(this, () => reduce.visiting(this, fn));
  }

  /**
   * How many items there are. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync("ab").count(); // => 2
   * ```
   */
  count(): Promise<number> {
    return consumeAsync(this, reduce.count);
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
    return consumeAsync(this, reduce.sum);
  }

  /**
   * The first item. Unlike `next()`, it then closes the iterator.
   *
   * @example
   * ```ts
   * await fromAsync(count(5)).first(); // => Some(5)
   * ```
   */
  first(): Promise<Option<T>> {
    return consumeAsync(this, () => search.end<T>("first"));
  }

  /**
   * The last item. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(5)).last(); // => Some(4)
   * ```
   */
  last(): Promise<Option<T>> {
    return consumeAsync(this, () => search.end<T>("last"));
  }

  /**
   * The first item that satisfies `predicate`. A type guard narrows it. Never resolves on endless
   * input with no match.
   *
   * @example
   * ```ts
   * await fromAsync(count()).find(async (n) => n > 2); // => Some(3)
   * ```
   */
  find<S extends T>(predicate: (value: T, index: number) => value is S): Promise<Option<S>>;
  find(predicate: (value: T, index: number) => unknown): Promise<Option<T>>;
  find(predicate: (value: T, index: number) => unknown): Promise<Option<T>> {
    return consumeAsync(this, () => search.find(this, "first", predicate));
  }

  /**
   * Whether some item satisfies `predicate`. Never resolves on endless input with no match.
   *
   * @example
   * ```ts
   * await fromAsync(count()).some(async (n) => n > 2); // => true
   * ```
   */
  some(predicate: (value: T, index: number) => unknown): Promise<boolean> {
    return consumeAsync(this, () => decide.some(this, predicate));
  }

  /**
   * Whether every item satisfies `predicate`. Never resolves on endless input that does.
   *
   * @example
   * ```ts
   * await fromAsync(count()).every(async (n) => n < 2); // => false
   * ```
   */
  every(predicate: (value: T, index: number) => unknown): Promise<boolean> {
    return consumeAsync(this, () => decide.every(this, predicate));
  }

  /**
   * Whether some item equals `value`. Never resolves on endless input without it.
   *
   * @example
   * ```ts
   * await fromAsync([NaN]).includes(NaN); // => true
   * ```
   */
  includes(value: T): Promise<boolean> {
    return consumeAsync(this, () => decide.includes(value));
  }
}
