import type { AsyncVerdict, Awaitable } from "../../contract/async-types.js";
import type { Ordered } from "../../contract/order.js";
import {
  end,
  find,
  findIndex,
  findMap,
  minOrMax,
  minOrMaxBy,
  nth,
  single,
  topItems,
} from "../../sync/index.js";
import type { Option, Result } from "../../values/index.js";
import { consumeAsync } from "../consumers/consume.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The consumers of `AsyncIter` that pick an item, and give `None` if there is none. */
export abstract class AsyncSearching<out T> extends AsyncProtocol<T> {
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
  find(predicate: (value: T, index: number) => AsyncVerdict): Promise<Option<T>>;
  find(predicate: (value: T, index: number) => AsyncVerdict): Promise<Option<T>> {
    return consumeAsync(this, () => find(this, "find", predicate));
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
    return consumeAsync(this, () => end<T>("first"));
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
    return consumeAsync(this, () => end<T>("last"));
  }

  /**
   * The `count` least items, the least first. Of equals, the earlier come first. It holds only
   * `count` items. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([2, 3, 1]).smallest(2); // => [1, 2]
   * ```
   */
  smallest(
    this: AsyncProtocol<Ordered>,
    count: number,
    compare?: (a: T, b: T) => Awaitable<number>,
  ): Promise<T[]>;
  smallest(count: number, compare: (a: T, b: T) => Awaitable<number>): Promise<T[]>;
  smallest(count: number, compare?: (a: T, b: T) => Awaitable<number>): Promise<T[]> {
    return consumeAsync(this, () => topItems(this, "smallest", count, compare)) as Promise<T[]>;
  }

  /**
   * The `count` greatest items, the greatest first. Of equals, the earlier come first. It holds
   * only `count` items. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([2, 3, 1]).largest(2); // => [3, 2]
   * ```
   */
  largest(
    this: AsyncProtocol<Ordered>,
    count: number,
    compare?: (a: T, b: T) => Awaitable<number>,
  ): Promise<T[]>;
  largest(count: number, compare: (a: T, b: T) => Awaitable<number>): Promise<T[]>;
  largest(count: number, compare?: (a: T, b: T) => Awaitable<number>): Promise<T[]> {
    return consumeAsync(this, () => topItems(this, "largest", count, compare)) as Promise<T[]>;
  }

  /**
   * The only item, or an `Err` if there is none or more than one. It reads at most two.
   *
   * @example
   * ```ts
   * await fromAsync([7]).single(); // => Ok(7)
   * ```
   */
  single(): Promise<Result<T, RangeError>> {
    return consumeAsync(this, () => single<T>());
  }

  /**
   * The last item that satisfies `predicate`, which is called from the first item on. Never
   * resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(5)).findLast((n) => n % 2 === 1); // => Some(3)
   * ```
   */
  findLast<S extends T>(predicate: (value: T, index: number) => value is S): Promise<Option<S>>;
  findLast(predicate: (value: T, index: number) => AsyncVerdict): Promise<Option<T>>;
  findLast(predicate: (value: T, index: number) => AsyncVerdict): Promise<Option<T>> {
    return consumeAsync(this, () => find(this, "findLast", predicate));
  }

  /**
   * The first `Some` that `fn` gives. Never resolves on endless input with no match.
   *
   * @example
   * ```ts
   * await fromAsync([null, 7]).findMap(Option.fromNullable); // => Some(7)
   * ```
   */
  findMap<U>(fn: (value: T) => Awaitable<Option<U>>): Promise<Option<U>> {
    return consumeAsync(this, () => findMap(this, fn));
  }

  /**
   * The index of the first item that satisfies `predicate`. Never resolves on endless input with no
   * match.
   *
   * @example
   * ```ts
   * await fromAsync("ab").findIndex((letter) => letter === "b"); // => Some(1)
   * ```
   */
  findIndex(predicate: (value: T, index: number) => AsyncVerdict): Promise<Option<number>> {
    return consumeAsync(this, () => findIndex(this, "findIndex", predicate));
  }

  /**
   * The index of the last item that satisfies `predicate`. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync("aba").findLastIndex((letter) => letter === "a"); // => Some(2)
   * ```
   */
  findLastIndex(predicate: (value: T, index: number) => AsyncVerdict): Promise<Option<number>> {
    return consumeAsync(this, () => findIndex(this, "findLastIndex", predicate));
  }

  /**
   * The item at index `n`, counted from 0.
   *
   * @example
   * ```ts
   * await fromAsync("ab").nth(1); // => Some("b")
   * ```
   */
  nth(n: number): Promise<Option<T>> {
    return consumeAsync(this, () => nth<T>(this, n));
  }

  /**
   * The least item, and the first of equals. Items with no natural order need `compare`. Never
   * resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([10, 9]).min(); // => Some(9)
   * ```
   */
  min(
    this: AsyncProtocol<Ordered>,
    compare?: (a: T, b: T) => Awaitable<number>,
  ): Promise<Option<T>>;
  min(compare: (a: T, b: T) => Awaitable<number>): Promise<Option<T>>;
  min(compare?: (a: T, b: T) => Awaitable<number>): Promise<Option<T>> {
    return consumeAsync(this, () => minOrMax(this, "min", compare));
  }

  /**
   * The first item with the least key. `key` is called once per item. Never resolves on endless
   * input.
   *
   * @example
   * ```ts
   * await fromAsync(["bee", "ox"]).minBy(async (word) => word.length); // => Some("ox")
   * ```
   */
  minBy(key: (value: T) => Awaitable<Ordered>): Promise<Option<T>> {
    return consumeAsync(this, () => minOrMaxBy(this, "minBy", key));
  }

  /**
   * The greatest item, and the first of equals. Items with no natural order need `compare`. Never
   * resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([10, 9]).max(); // => Some(10)
   * ```
   */
  max(
    this: AsyncProtocol<Ordered>,
    compare?: (a: T, b: T) => Awaitable<number>,
  ): Promise<Option<T>>;
  max(compare: (a: T, b: T) => Awaitable<number>): Promise<Option<T>>;
  max(compare?: (a: T, b: T) => Awaitable<number>): Promise<Option<T>> {
    return consumeAsync(this, () => minOrMax(this, "max", compare));
  }

  /**
   * The first item with the greatest key. `key` is called once per item. Never resolves on endless
   * input.
   *
   * @example
   * ```ts
   * await fromAsync(["bee", "ox"]).maxBy(async (word) => word.length); // => Some("bee")
   * ```
   */
  maxBy(key: (value: T) => Awaitable<Ordered>): Promise<Option<T>> {
    return consumeAsync(this, () => minOrMaxBy(this, "maxBy", key));
  }
}
