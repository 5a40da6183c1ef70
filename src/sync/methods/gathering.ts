import type { Rejected } from "../../contract/types.js";
import type { Key, Verdict } from "../../values/answers.js";
import { consume } from "../consumers/collector.js";
import {
  collect,
  countBy,
  groupBy,
  join,
  keyBy,
  type Pair,
  partition,
  toMap,
  toSet,
  unzip,
} from "../consumers/gather.js";
import { Protocol } from "../core/protocol.js";

/** The consumers of `Iter` that gather items into a collection. */
export abstract class Gathering<out T> extends Protocol<T> {
  /**
   * Gathers the items into an array. Never returns on endless input.
   *
   * @example
   * ```ts
   * range(3).collect(); // => [0, 1, 2]
   * ```
   */
  collect(): T[] {
    return collect(this);
  }

  /**
   * The native helpers' name for `collect`. Never returns on endless input.
   *
   * @example
   * ```ts
   * range(2).toArray(); // => [0, 1]
   * ```
   */
  toArray(): T[] {
    return collect(this);
  }

  /**
   * Gathers the items into a `Set`. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(1, 1, 2).toSet(); // => new Set([1, 2])
   * ```
   */
  toSet(): Set<T> {
    return consume(this, toSet());
  }

  /**
   * Gathers `[key, value]` pairs into a `Map`. The last value of a key wins. Never returns on
   * endless input.
   *
   * @example
   * ```ts
   * zip("ab", count()).toMap(); // => new Map([["a", 0], ["b", 1]])
   * ```
   */
  toMap<P extends Pair<unknown, unknown>>(this: Protocol<P>): Map<P[0], P[1]> {
    return consume(this, toMap());
  }

  /**
   * A `Map` from each key to the last item that has it. Never returns on endless input.
   *
   * @example
   * ```ts
   * of("ant", "bee").keyBy((word) => word[0]).get("b"); // => "bee"
   * ```
   */
  keyBy<K, Finally = never>(key: Key<T, K, Finally>): Map<K, T>;
  keyBy<K>(key: (value: T) => K): Map<K, T> {
    return consume(this, keyBy(this, key));
  }

  /**
   * A `Map` from each key to all the items that have it, in order. Never returns on endless input.
   *
   * @example
   * ```ts
   * range(5).groupBy((n) => n % 2).get(0); // => [0, 2, 4]
   * ```
   */
  groupBy<K, Finally = never>(key: Key<T, K, Finally>): Map<K, T[]>;
  groupBy<K>(key: (value: T) => K): Map<K, T[]> {
    return consume(this, groupBy(this, key));
  }

  /**
   * The items that satisfy `predicate`, and those that do not. A type guard narrows both sides.
   * Never returns on endless input.
   *
   * @example
   * ```ts
   * range(5).partition((n) => n < 2); // => [[0, 1], [2, 3, 4]]
   * ```
   */
  partition<U, S extends U>(
    this: Protocol<U>,
    predicate: (value: U) => value is S,
  ): [S[], Rejected<U, S>[]];
  partition(predicate: (value: T) => Verdict): [T[], T[]];
  partition(predicate: (value: T) => Verdict): [T[], T[]] {
    return consume(this, partition(this, predicate));
  }

  /**
   * Splits pairs into an array of firsts and an array of seconds. Never returns on endless input.
   *
   * @example
   * ```ts
   * zip("ab", count()).unzip(); // => [["a", "b"], [0, 1]]
   * ```
   */
  unzip<P extends Pair<unknown, unknown>>(this: Protocol<P>): [P[0][], P[1][]] {
    return consume(this, unzip());
  }

  /**
   * Joins the items as an array would, with `null` and `undefined` as empty strings. Never returns
   * on endless input.
   *
   * @example
   * ```ts
   * range(3).join(" < "); // => "0 < 1 < 2"
   * ```
   */
  join(separator = ","): string {
    return consume(this, join(this, separator));
  }

  /**
   * A `Map` from each key to how many items have it. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(1, 2, 3).countBy((n) => n % 2); // => new Map([[1, 2], [0, 1]])
   * ```
   */
  countBy<K, Finally = never>(key: Key<T, K, Finally>): Map<K, number>;
  countBy<K>(key: (value: T) => K): Map<K, number> {
    return consume(this, countBy(this, key));
  }
}
