import type { AsyncVerdict } from "../../contract/async-types.js";
import type { Rejected } from "../../contract/types.js";
import {
  countBy,
  groupBy,
  join,
  keyBy,
  type Pair,
  partition,
  toArray,
  toMap,
  toSet,
  unzip,
} from "../../sync/index.js";
import { consumeAsync } from "../consumers/consume.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The consumers of `AsyncIter` that gather items into a collection. */
export abstract class AsyncGathering<out T> extends AsyncProtocol<T> {
  /**
   * Gathers the items into an array. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(2)).collect(); // => [0, 1]
   * ```
   */
  collect(): Promise<T[]> {
    return consumeAsync(this, toArray<T>);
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
    return consumeAsync(this, toSet<T>);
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
  toMap<P extends Pair<unknown, unknown>>(this: AsyncProtocol<P>): Promise<Map<P[0], P[1]>> {
    return consumeAsync(this, toMap);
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
    return consumeAsync(this, () => groupBy(this, key));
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
    return consumeAsync(this, () => join(this, separator));
  }

  /**
   * A `Map` from each key to how many items have it. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2, 3]).countBy((n) => n % 2); // => new Map([[1, 2], [0, 1]])
   * ```
   */
  countBy<K>(key: (value: T) => K): Promise<Map<Awaited<K>, number>>;
  countBy(key: (value: T) => unknown): Promise<Map<unknown, number>> {
    return consumeAsync(this, () => countBy(this, key));
  }

  /**
   * A `Map` from each key to the last item that has it. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(["ant"]).keyBy((word) => word[0]); // => new Map([["a", "ant"]])
   * ```
   */
  keyBy<K>(key: (value: T) => K): Promise<Map<Awaited<K>, T>>;
  keyBy(key: (value: T) => unknown): Promise<Map<unknown, T>> {
    return consumeAsync(this, () => keyBy(this, key));
  }

  /**
   * The items that satisfy `predicate`, and those that do not. A type guard narrows both sides.
   * Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).partition(async (n) => n < 1); // => [[0], [1, 2]]
   * ```
   */
  partition<U, S extends U>(
    this: AsyncProtocol<U>,
    predicate: (value: U) => value is S,
  ): Promise<[S[], Rejected<U, S>[]]>;
  partition(predicate: (value: T) => AsyncVerdict): Promise<[T[], T[]]>;
  partition(predicate: (value: T) => AsyncVerdict): Promise<[T[], T[]]> {
    return consumeAsync(this, () => partition(this, predicate));
  }

  /**
   * Splits pairs into an array of firsts and an array of seconds. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync("ab").enumerate().unzip(); // => [[0, 1], ["a", "b"]]
   * ```
   */
  unzip<P extends Pair<unknown, unknown>>(this: AsyncProtocol<P>): Promise<[P[0][], P[1][]]> {
    return consumeAsync(this, unzip);
  }
}
