import type {
  AsyncItemOf,
  AsyncSource,
  AsyncVerdict,
  Awaitable,
} from "../../contract/async-types.js";
import { checkNoOption } from "../../contract/checks.js";
import type { Rejected } from "../../contract/types.js";
import {
  enumerateRule,
  excludeRule,
  filterMapRule,
  filterRule,
  mapRule,
  pipe,
  scanRule,
  tapRule,
} from "../../sync/index.js";
import type { Option } from "../../values/index.js";
import type { AsyncLeaf } from "../adapters/flatten-deep.js";
import {
  AsyncFlatMapIter,
  AsyncFlattenIter,
  AsyncFlattenDeepIter,
  AsyncTransform,
} from "../adapters/index.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The adapters of `AsyncIter` that change or select items one by one. */
export abstract class AsyncTransforming<out T> extends AsyncProtocol<T> {
  /**
   * Transforms each item, one at a time. For several at once, use {@link AsyncIter.mapConcurrent}.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).map(async (n) => n * 10).collect(); // => [10, 20]
   * ```
   */
  map<U>(fn: (value: T, index: number) => U): AsyncIter<Awaited<U>>;
  map(fn: (value: T, index: number) => unknown): AsyncIter<unknown> {
    return new AsyncTransform<T, unknown>(this, mapRule(this, fn));
  }

  /**
   * Keeps the items that satisfy `predicate`. A type guard narrows them.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).filter(async (n) => n > 1).collect(); // => [2]
   * ```
   */
  filter<S extends T>(predicate: (value: T, index: number) => value is S): AsyncIter<S>;
  filter(predicate: (value: T, index: number) => AsyncVerdict): AsyncIter<T>;
  filter(predicate: (value: T, index: number) => AsyncVerdict): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, filterRule(this, predicate));
  }

  /**
   * Drops the items that satisfy `predicate`. A type guard narrows the rest.
   *
   * @example
   * ```ts
   * await fromAsync([1, null]).exclude((n) => n === null).sum(); // => 1
   * ```
   */
  exclude<U, S extends U>(
    this: AsyncProtocol<U>,
    predicate: (value: U) => value is S,
  ): AsyncIter<Rejected<U, S>>;
  exclude(predicate: (value: T) => AsyncVerdict): AsyncIter<T>;
  exclude(predicate: (value: T) => AsyncVerdict): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, excludeRule(this, predicate));
  }

  /**
   * Yields the value of each `Some` that `fn` gives.
   *
   * @example
   * ```ts
   * await fromAsync([1, null]).filterMap(Option.fromNullable).collect(); // => [1]
   * ```
   */
  filterMap<U>(fn: (value: T) => Awaitable<Option<U>>): AsyncIter<U> {
    return new AsyncTransform<T, U>(this, filterMapRule(this, fn as never));
  }

  /**
   * Yields the items of each sync or async source that `fn` gives, and closes each in turn. A
   * string is rejected.
   *
   * @example
   * ```ts
   * await fromAsync([1]).flatMap(async (n) => [n, -n]).collect(); // => [1, -1]
   * ```
   */
  flatMap<S extends AsyncSource<unknown> & object>(
    fn: (value: T, index: number) => Awaitable<S>,
  ): AsyncIter<AsyncItemOf<S>>;
  flatMap(fn: (value: T, index: number) => unknown): AsyncIter<unknown> {
    return new AsyncFlatMapIter("flatMap", this, fn);
  }

  /**
   * Removes one level of nesting. Every item must be a sync or async source, and not a string.
   *
   * @example
   * ```ts
   * await fromAsync([[1], [2]]).flatten().collect(); // => [1, 2]
   * ```
   */
  flatten<S extends AsyncSource<unknown> & object>(
    this: AsyncProtocol<S>,
  ): AsyncIter<AsyncItemOf<S>>;
  flatten(depth?: unknown): AsyncIter<unknown> {
    checkNoOption(this, "flatten", depth, 1, "call it again, or use flattenDeep");
    return new AsyncFlattenIter(this);
  }

  /**
   * Yields the running total after each item. `initial` itself is not yielded.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).scan(0, (total, n) => total + n).collect(); // => [1, 3]
   * ```
   */
  scan<A>(initial: A, fn: (total: A, value: T) => Awaitable<A>): AsyncIter<A> {
    return new AsyncTransform<T, A>(this, scanRule(this, initial, fn as never));
  }

  /**
   * Yields `[index, value]` pairs, counting from `start`.
   *
   * @example
   * ```ts
   * await fromAsync("a").enumerate(1).collect(); // => [[1, "a"]]
   * ```
   */
  enumerate(start = 0): AsyncIter<[number, T]> {
    return new AsyncTransform<T, [number, T]>(this, enumerateRule(this, start));
  }

  /**
   * Calls `fn` with each item as it passes.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * await fromAsync(count()).tap((n) => seen.push(n)).first();
   * seen; // => [0]
   * ```
   */
  tap(fn: (value: T) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, tapRule(this, fn));
  }

  /**
   * Calls `fn` with this iterator, so that your own adapter fits in a method chain. If `fn` throws,
   * the iterator is closed.
   *
   * @example
   * ```ts
   * await fromAsync(count()).pipe((numbers) => numbers.drop(1).take(2)).sum(); // => 3
   * ```
   */
  pipe<Self extends AsyncProtocol<unknown>, R>(this: Self, fn: (iter: Self) => R): R {
    return pipe(this, fn);
  }

  /**
   * Removes all nesting. Strings are leaves, and a source that contains itself is a `TypeError`. It
   * holds one open iterator per level.
   *
   * @example
   * ```ts
   * await fromAsync([1, [fromAsync([2])]]).flattenDeep().collect(); // => [1, 2]
   * ```
   */
  flattenDeep<U>(this: AsyncProtocol<U>): AsyncIter<AsyncLeaf<U>> {
    return new AsyncFlattenDeepIter("flattenDeep", this);
  }
}
