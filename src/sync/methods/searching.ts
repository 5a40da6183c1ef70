import type { Ordered } from "../../contract/order.js";
import type { Verdict } from "../../values/answers.js";
import type { Option, Result } from "../../values/index.js";
import { consume } from "../consumers/collector.js";
import { minOrMax, minOrMaxBy, topItems } from "../consumers/extremes.js";
import { end, find, findIndex, findMap, nth, single } from "../consumers/search.js";
import { Protocol } from "../core/protocol.js";

/** The consumers of `Iter` that pick an item, and give `None` if there is none. */
export abstract class Searching<out T> extends Protocol<T> {
  /**
   * The first item that satisfies `predicate`. A type guard narrows it. Closes the iterator; to
   * read on afterwards, call it on `byRef`. Never returns on endless input with no match.
   *
   * @example
   * ```ts
   * count().find((n) => n * n > 50); // => Some(8)
   * ```
   */
  find<S extends T>(predicate: (value: T, index: number) => value is S): Option<S>;
  find(predicate: (value: T, index: number) => Verdict): Option<T>;
  find(predicate: (value: T, index: number) => Verdict): Option<T> {
    return consume(this, find(this, "find", predicate));
  }

  /**
   * The last item that satisfies `predicate`, which is called from the first item on. Never returns
   * on endless input.
   *
   * @example
   * ```ts
   * range(5).findLast((n) => n % 2 === 1); // => Some(3)
   * ```
   */
  findLast<S extends T>(predicate: (value: T, index: number) => value is S): Option<S>;
  findLast(predicate: (value: T, index: number) => Verdict): Option<T>;
  findLast(predicate: (value: T, index: number) => Verdict): Option<T> {
    return consume(this, find(this, "findLast", predicate));
  }

  /**
   * The first `Some` that `fn` gives. Never returns on endless input with no match.
   *
   * @example
   * ```ts
   * of("x", "7").findMap((text) => chars(text).match(/\d/)); // => Some("7")
   * ```
   */
  findMap<U>(fn: (value: T) => Option<U>): Option<U> {
    return consume(this, findMap(this, fn));
  }

  /**
   * The index of the first item that satisfies `predicate`. Never returns on endless input with no
   * match.
   *
   * @example
   * ```ts
   * of("a", "b").findIndex((letter) => letter === "b"); // => Some(1)
   * ```
   */
  findIndex(predicate: (value: T, index: number) => Verdict): Option<number> {
    return consume(this, findIndex(this, "findIndex", predicate));
  }

  /**
   * The index of the last item that satisfies `predicate`. Never returns on endless input.
   *
   * @example
   * ```ts
   * of("a", "b", "a").findLastIndex((letter) => letter === "a"); // => Some(2)
   * ```
   */
  findLastIndex(predicate: (value: T, index: number) => Verdict): Option<number> {
    return consume(this, findIndex(this, "findLastIndex", predicate));
  }

  /**
   * The first item. Unlike `next()`, it then closes the iterator.
   *
   * @example
   * ```ts
   * count(5).first(); // => Some(5)
   * ```
   */
  first(): Option<T> {
    return consume(this, end("first"));
  }

  /**
   * The last item. Never returns on endless input.
   *
   * @example
   * ```ts
   * range(5).last(); // => Some(4)
   * ```
   */
  last(): Option<T> {
    return consume(this, end("last"));
  }

  /**
   * The item at index `n`, counted from 0.
   *
   * @example
   * ```ts
   * of("a", "b").nth(1); // => Some("b")
   * ```
   */
  nth(n: number): Option<T> {
    return consume(this, nth(this, n));
  }

  /**
   * The least item, and the first of equals. Items with no natural order need `compare`. Never
   * returns on endless input.
   *
   * @example
   * ```ts
   * of(10, 9).min(); // => Some(9)
   * ```
   */
  min(this: Protocol<Ordered>, compare?: (a: T, b: T) => number): Option<T>;
  min(compare: (a: T, b: T) => number): Option<T>;
  min(compare?: (a: T, b: T) => number): Option<T> {
    return consume(this, minOrMax(this, "min", compare));
  }

  /**
   * The greatest item, and the first of equals. Items with no natural order need `compare`. Never
   * returns on endless input.
   *
   * @example
   * ```ts
   * of("a", "b").max(); // => Some("b")
   * ```
   */
  max(this: Protocol<Ordered>, compare?: (a: T, b: T) => number): Option<T>;
  max(compare: (a: T, b: T) => number): Option<T>;
  max(compare?: (a: T, b: T) => number): Option<T> {
    return consume(this, minOrMax(this, "max", compare));
  }

  /**
   * The first item with the least key. `key` is called once per item. Never returns on endless
   * input.
   *
   * @example
   * ```ts
   * of("bee", "ox", "yak").minBy((word) => word.length); // => Some("ox")
   * ```
   */
  minBy(key: (value: T) => Ordered): Option<T> {
    return consume(this, minOrMaxBy(this, "minBy", key));
  }

  /**
   * The first item with the greatest key. `key` is called once per item. Never returns on endless
   * input.
   *
   * @example
   * ```ts
   * of("bee", "ox", "yak").maxBy((word) => word.length); // => Some("bee")
   * ```
   */
  maxBy(key: (value: T) => Ordered): Option<T> {
    return consume(this, minOrMaxBy(this, "maxBy", key));
  }

  /**
   * The `count` least items, the least first. Of equals, the earlier come first. It holds only
   * `count` items. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(2, 3, 1).smallest(2); // => [1, 2]
   * ```
   */
  smallest(this: Protocol<Ordered>, count: number, compare?: (a: T, b: T) => number): T[];
  smallest(count: number, compare: (a: T, b: T) => number): T[];
  smallest(count: number, compare?: (a: T, b: T) => number): T[] {
    return consume(this, topItems(this, "smallest", count, compare)) as T[];
  }

  /**
   * The `count` greatest items, the greatest first. Of equals, the earlier come first. It holds
   * only `count` items. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(2, 3, 1).largest(2); // => [3, 2]
   * ```
   */
  largest(this: Protocol<Ordered>, count: number, compare?: (a: T, b: T) => number): T[];
  largest(count: number, compare: (a: T, b: T) => number): T[];
  largest(count: number, compare?: (a: T, b: T) => number): T[] {
    return consume(this, topItems(this, "largest", count, compare)) as T[];
  }

  /**
   * The only item, or an `Err` if there is none or more than one. It reads at most two.
   *
   * @example
   * ```ts
   * of(7).single(); // => Ok(7)
   * ```
   */
  single(): Result<T, RangeError> {
    return consume(this, single());
  }
}
