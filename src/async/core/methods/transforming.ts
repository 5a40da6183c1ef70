import { pipe } from "../../../adapters/pipe.js";
import * as sync from "../../../index.js";
import type { Option } from "../../../values/index.js";
import { AsyncFlatMapIter, AsyncTakeIter, AsyncTransform } from "../../adapters/index.js";
import type { AsyncIter } from "../iter.js";
import type { AsyncProtocol } from "../protocol.js";
import type { AsyncItemOf, AsyncSource, Awaitable } from "../types.js";
import { AsyncConsuming } from "./consuming.js";

/** The adapters of `AsyncIter` that change or select items. A callback's promise is awaited. */
export abstract class AsyncTransforming<out T> extends AsyncConsuming<T> {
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
    return new AsyncTransform<T, unknown>(this, (none) => new sync.MapIter(none, fn));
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
  filter(predicate: (value: T, index: number) => unknown): AsyncIter<T>;
  filter(predicate: (value: T, index: number) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, (none) => new sync.FilterIter(none, predicate));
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
  exclude(predicate: (value: T) => unknown): AsyncIter<T>;
  exclude(predicate: (value: T) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, (none) => new sync.ExcludeIter(none, predicate));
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
    return new AsyncTransform<T, U>(
      this,
      (none) => new sync.FilterMapIter<T, U>(none, fn as never),
    );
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
  flatten(): AsyncIter<unknown> {
    return new AsyncFlatMapIter("flatten", this, (item) => item);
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
    return new AsyncTransform<T, A>(
      this,
      (none) => new sync.ScanIter<T, A>(none, initial, fn as never),
    );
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
    return new AsyncTransform<T, [number, T]>(
      this,
      (none) => new sync.EnumerateIter<T>(none, start),
    );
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
    return new AsyncTransform<T, T>(this, (none) => new sync.TapIter(none, fn));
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
    return new AsyncTransform<T, T>(this, (none) => new sync.DropIter<T>(none, count));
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
  takeWhile(predicate: (value: T) => unknown): AsyncIter<T>;
  takeWhile(predicate: (value: T) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, (none) => new sync.TakeWhileIter(none, predicate));
  }

  /**
   * Skips items while `predicate` holds.
   *
   * @example
   * ```ts
   * await fromAsync([0, 1, 0]).dropWhile((n) => n === 0).collect(); // => [1, 0]
   * ```
   */
  dropWhile(predicate: (value: T) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, (none) => new sync.DropWhileIter(none, predicate));
  }

  /**
   * Collapses each run of equal neighbours into its first item.
   *
   * @example
   * ```ts
   * await fromAsync([1, 1, 2]).dedup().collect(); // => [1, 2]
   * ```
   */
  dedup(equal?: (a: T, b: T) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, (none) => new sync.DedupIter<T>(none, equal));
  }

  /**
   * Yields the first item with each key, which by default is the item. It holds every key it has
   * seen.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2, 1]).unique().collect(); // => [1, 2]
   * ```
   */
  unique(key?: (value: T) => unknown): AsyncIter<T> {
    return new AsyncTransform<T, T>(this, (none) => new sync.UniqueIter<T>(none, key));
  }
}
import type { Rejected } from "../../../core/types.js";
