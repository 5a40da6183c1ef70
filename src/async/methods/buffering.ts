import { sortAwaiting } from "../../collections/sort.js";
import type { Awaitable } from "../../contract/async-types.js";
import { checkCompare, checkKey } from "../../contract/callbacks.js";
import type { Ordered } from "../../contract/order.js";
import { readerOf } from "../../contract/overrides.js";
import { reverseRule, shuffleRule, sortedByRule, sortedRule } from "../../sync/index.js";
import { AsyncCountedIter, AsyncMemo, AsyncReorderer, teeAsync } from "../adapters/index.js";
import { untilClosed } from "../core/abort.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The adapters of `AsyncIter` that reorder or share items. */
export abstract class AsyncBuffering<out T> extends AsyncProtocol<T> {
  /**
   * Splits into `count` iterators that each yield every item. It holds the items between the
   * slowest open branch and the fastest. The source closes with the last branch.
   *
   * @example
   * ```ts
   * const [a, b] = fromAsync(range(3)).tee();
   * await Promise.all([a.sum(), b.count()]); // => [3, 3]
   * ```
   */
  tee(count?: 2): [AsyncIter<T>, AsyncIter<T>];
  tee(count: number): AsyncIter<T>[];
  tee(count = 2): AsyncIter<T>[] {
    return teeAsync(readerOf(this), count);
  }

  /**
   * Yields the items in order; equal ones keep theirs. Numbers, bigints, strings and dates need no
   * `compare`. It buffers everything at the first pull, which never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([10, 9]).sorted().collect(); // => [9, 10]
   * ```
   */
  sorted(this: AsyncProtocol<Ordered>, compare?: (a: T, b: T) => Awaitable<number>): AsyncIter<T>;
  sorted(compare: (a: T, b: T) => Awaitable<number>): AsyncIter<T>;
  sorted(compare?: (a: T, b: T) => Awaitable<number>): AsyncIter<T> {
    const order = checkCompare(this, "sorted", compare);
    return new AsyncReorderer<T>(this, (stage) =>
      sortedRule(untilClosed(stage, order), sortAwaiting),
    );
  }

  /**
   * Yields the items in the order of their keys, calling `key` once per item. It buffers everything
   * at the first pull, which never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(["bee", "ox"]).sortedBy(async (word) => word.length).collect(); // => ["ox", "bee"]
   * ```
   */
  sortedBy(key: (value: T) => Awaitable<Ordered>): AsyncIter<T> {
    checkKey(this, "sortedBy", key);
    return new AsyncReorderer<T>(this, (stage) => sortedByRule(untilClosed(stage, key)));
  }

  /**
   * Yields the items last first. It buffers everything at the first pull, which never resolves on
   * endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).reverse().collect(); // => [2, 1, 0]
   * ```
   */
  reverse(): AsyncIter<T> {
    return new AsyncReorderer<T>(this, () => reverseRule);
  }

  /**
   * Yields the items in a random order, each order as likely as any other. `random` works as
   * `Math.random` does. It buffers everything at the first pull, which never resolves on endless
   * input.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).shuffle().sum(); // => 3
   * ```
   */
  shuffle(random?: () => number): AsyncIter<T> {
    return new AsyncReorderer<T>(this, (stage) => shuffleRule(stage, random));
  }

  /**
   * An iterable that can be read again and again, and pulls each item once, when first needed. It
   * holds every item read. The source stays open until it ends or the memo is closed.
   *
   * @example
   * ```ts
   * await using memo = fromAsync(range(3)).memoize();
   * [await memo.iter().sum(), await memo.iter().count()]; // => [3, 3]
   * ```
   */
  memoize(): AsyncMemo<T> {
    return new AsyncMemo<T>(this);
  }

  /**
   * Counts the items that pass, in `yielded`.
   *
   * @example
   * ```ts
   * const numbers = fromAsync(count()).counted();
   * await numbers.nth(2);
   * numbers.yielded; // => 3
   * ```
   */
  counted(): AsyncCountedIter<T> {
    return new AsyncCountedIter<T>(this);
  }
}
