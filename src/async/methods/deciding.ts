import type { AsyncSource, AsyncVerdict, Awaitable } from "../../contract/async-types.js";
import type { Ordered } from "../../contract/order.js";
import {
  compareRows,
  equalRows,
  every,
  includes,
  isSorted,
  none,
  some,
  subtractRule,
  zipLongestRule,
} from "../../sync/index.js";
import type { Option } from "../../values/index.js";
import { adoptAsync, AsyncMembership, AsyncMixer } from "../adapters/index.js";
import { consumeAsync } from "../consumers/consume.js";
import { closeAndThrow } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The consumers of `AsyncIter` that answer a question. Each stops as soon as it knows. */
export abstract class AsyncDeciding<out T> extends AsyncProtocol<T> {
  /**
   * Whether some item equals `value`. Never resolves on endless input without it.
   *
   * @example
   * ```ts
   * await fromAsync([NaN]).includes(NaN); // => true
   * ```
   */
  includes(value: T): Promise<boolean>;
  includes(value: T, fromIndex?: unknown): Promise<boolean> {
    return consumeAsync(this, () => includes(this, value, fromIndex));
  }

  /**
   * Whether some item satisfies `predicate`. Never resolves on endless input with no match.
   *
   * @example
   * ```ts
   * await fromAsync(count()).some(async (n) => n > 2); // => true
   * ```
   */
  some(predicate: (value: T, index: number) => AsyncVerdict): Promise<boolean> {
    return consumeAsync(this, () => some(this, predicate));
  }

  /**
   * Whether every item satisfies `predicate`. Never resolves on endless input that does.
   *
   * @example
   * ```ts
   * await fromAsync(count()).every(async (n) => n < 2); // => false
   * ```
   */
  every(predicate: (value: T, index: number) => AsyncVerdict): Promise<boolean> {
    return consumeAsync(this, () => every(this, predicate));
  }

  /**
   * Whether no item satisfies `predicate`. Never resolves on endless input with no match.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).none((n) => n > 9); // => true
   * ```
   */
  none(predicate: (value: T) => AsyncVerdict): Promise<boolean> {
    return consumeAsync(this, () => none(this, predicate));
  }

  /**
   * Whether the items are in ascending order, ties allowed. Never resolves on endless sorted input.
   *
   * @example
   * ```ts
   * await fromAsync([1, 1, 2]).isSorted(); // => true
   * ```
   */
  isSorted(
    this: AsyncProtocol<Ordered>,
    compare?: (a: T, b: T) => Awaitable<number>,
  ): Promise<boolean>;
  isSorted(compare: (a: T, b: T) => Awaitable<number>): Promise<boolean>;
  isSorted(compare?: (a: T, b: T) => Awaitable<number>): Promise<boolean> {
    return consumeAsync(this, () => isSorted(this, compare));
  }

  /**
   * Whether `other` has every item. It holds as much of `other` as it had to read, and closes both.
   * May never resolve if either is endless.
   *
   * @example
   * ```ts
   * await fromAsync([2, 1]).isSubsetOf([1, 2, 3]); // => true
   * ```
   */
  async isSubsetOf(other: AsyncSource<unknown>): Promise<boolean> {
    const rest = await otherFor(this, "isSubsetOf", other);
    return (await new AsyncMembership<T>("isSubsetOf", this, rest, subtractRule).first()).isNone();
  }

  /**
   * Whether `other` has the same items in the same order. Closes both. Never resolves on two equal
   * endless inputs.
   *
   * @example
   * ```ts
   * await fromAsync(range(2)).equals([0, 1]); // => true
   * ```
   */
  async equals<U = T>(
    other: AsyncSource<U>,
    equal?: (a: T, b: U) => AsyncVerdict,
  ): Promise<boolean> {
    const rows = await rowsWith(this, "equals", other);
    return consumeAsync(rows, () => equalRows(rows, equal));
  }

  /**
   * Compares with `other` item by item, as a dictionary does: -1 if this comes first, 1 if `other`
   * does, and else 0. Closes both. Never resolves on two equal endless inputs.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).compare([1, 3]); // => -1
   * ```
   */
  compare(
    this: AsyncProtocol<Ordered>,
    other: AsyncSource<T>,
    compare?: (a: T, b: T) => Awaitable<number>,
  ): Promise<-1 | 0 | 1>;
  compare(other: AsyncSource<T>, compare: (a: T, b: T) => Awaitable<number>): Promise<-1 | 0 | 1>;
  async compare(
    other: AsyncSource<T>,
    compare?: (a: T, b: T) => Awaitable<number>,
  ): Promise<-1 | 0 | 1> {
    const rows = await rowsWith(this, "compare", other);
    return consumeAsync(rows, () => compareRows(rows, compare));
  }
}

/** `other` as an iterator. If it is none, this closes `iter`, waits for that, and rejects. */
async function otherFor<U>(
  iter: AsyncProtocol<unknown>,
  method: string,
  other: AsyncSource<U>,
): Promise<AsyncIter<U>> {
  try {
    return adoptAsync(method, other, "other");
  } catch (error) {
    return closeAndThrow(iter, error);
  }
}

async function rowsWith<T, U>(
  iter: AsyncProtocol<T>,
  method: string,
  other: AsyncSource<U>,
): Promise<AsyncIter<[Option<T>, Option<U>]>> {
  const sources = [iter, await otherFor(iter, method, other)];
  return new AsyncMixer<unknown, [Option<T>, Option<U>]>(method, sources, zipLongestRule);
}
