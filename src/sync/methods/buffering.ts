import type { Ordered } from "../../contract/order.js";
import { readerOf } from "../../contract/overrides.js";
import {
  CountedIter,
  Memo,
  ReverseIter,
  ShuffleIter,
  SortedByIter,
  SortedIter,
  tee,
} from "../adapters/index.js";
import type { TeeIter } from "../adapters/tee.js";
import { Protocol } from "../core/protocol.js";

/** The adapters of `Iter` that reorder or share items. */
export abstract class Buffering<out T> extends Protocol<T> {
  /**
   * Yields the items in order; equal ones keep theirs. Numbers, bigints, strings and dates need no
   * `compare`. It buffers everything at the first pull, which never returns on endless input.
   *
   * @example
   * ```ts
   * of(10, 9, 1).sorted().collect(); // => [1, 9, 10]
   * ```
   */
  sorted(this: Protocol<Ordered>, compare?: (a: T, b: T) => number): SortedIter<T>;
  sorted(compare: (a: T, b: T) => number): SortedIter<T>;
  sorted(compare?: (a: T, b: T) => number): SortedIter<T> {
    return new SortedIter(this, compare);
  }

  /**
   * Yields the items in the order of their keys, calling `key` once per item. It buffers everything
   * at the first pull, which never returns on endless input.
   *
   * @example
   * ```ts
   * of("bee", "ox").sortedBy((word) => word.length).collect(); // => ["ox", "bee"]
   * ```
   */
  sortedBy(key: (value: T) => Ordered): SortedByIter<T> {
    return new SortedByIter(this, key);
  }

  /**
   * Yields the items last first. It buffers everything at the first pull, which never returns on
   * endless input.
   *
   * @example
   * ```ts
   * range(3).reverse().collect(); // => [2, 1, 0]
   * ```
   */
  reverse(): ReverseIter<T> {
    return new ReverseIter(this);
  }

  /**
   * Yields the items in a random order, each order as likely as any other. `random` works as
   * `Math.random` does. It buffers everything at the first pull, which never returns on endless
   * input.
   *
   * @example
   * ```ts
   * range(3).shuffle().sorted().collect(); // => [0, 1, 2]
   * ```
   */
  shuffle(random?: () => number): ShuffleIter<T> {
    return new ShuffleIter(this, random);
  }

  /**
   * Splits into `count` iterators that each yield every item, and each meet the source's error if
   * it throws. It holds the items between the slowest open branch and the fastest. The source
   * closes with the last branch.
   *
   * @example
   * ```ts
   * const [a, b] = range(3).tee();
   * [a.sum(), b.count()]; // => [3, 3]
   * ```
   */
  tee(count?: 2): [TeeIter<T>, TeeIter<T>];
  tee(count: number): TeeIter<T>[];
  tee(count = 2): TeeIter<T>[] {
    return tee(readerOf(this), count);
  }

  /**
   * An iterable that can be read again and again, and pulls each item once, when first needed. It
   * holds every item read. The source stays open until it ends or the memo is closed.
   *
   * @example
   * ```ts
   * using memo = range(3).memoize();
   * [...memo, ...memo]; // => [0, 1, 2, 0, 1, 2]
   * ```
   */
  memoize(): Memo<T> {
    return new Memo(this);
  }

  /**
   * Counts the items that pass, in `yielded`.
   *
   * @example
   * ```ts
   * const numbers = count().counted();
   * numbers.find((n) => n > 3);
   * numbers.yielded; // => 5
   * ```
   */
  counted(): CountedIter<T> {
    return new CountedIter(this);
  }
}
