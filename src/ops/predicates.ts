import { sameValueZero } from "../collections/equality.js";
import type { AsyncVerdict, Awaitable } from "../contract/async-types.js";
import { checkFunction } from "../contract/checks.js";
import type { Ordered } from "../contract/order.js";
import { awaiting, AWAITING } from "../contract/symbols.js";
import { onceKnown } from "../contract/thenable.js";
import { holds, type Verdict } from "../values/answers.js";
import { isAsyncFunction } from "../values/invalid.js";

type Predicate<T> = (value: T) => Verdict;
type AsyncPredicate<T> = (value: T) => AsyncVerdict;

/** What can be compared with `T`, widened from a literal. */
type Like<T> = T extends string ? string : T extends Date ? Date : number | bigint;

/**
 * Whether `value` is 0, 0n, `""`, `false`, `null` or `undefined`. `NaN` is not.
 *
 * @example
 * ```ts
 * of(0, 1, "", NaN).filter(isZero).collect(); // => [0, ""]
 * ```
 */
export function isZero(value: unknown): boolean {
  return !value && !Number.isNaN(value);
}

/**
 * Whether `value` is an even integer.
 *
 * @example
 * ```ts
 * range(4).filter(isEven).collect(); // => [0, 2]
 * ```
 */
export function isEven(value: number | bigint): boolean {
  return typeof value === "bigint" ? value % 2n === 0n : value % 2 === 0;
}

/**
 * Whether `value` is an odd integer. A fraction is neither odd nor even.
 *
 * @example
 * ```ts
 * of(-1, 1.5, 2).filter(isOdd).collect(); // => [-1]
 * ```
 */
export function isOdd(value: number | bigint): boolean {
  return typeof value === "bigint" ? value % 2n !== 0n : Math.abs(value % 2) === 1;
}

/**
 * A test for SameValueZero equality with `expected`.
 *
 * @example
 * ```ts
 * of(1, NaN).findIndex(equalTo(NaN)); // => Some(1)
 * ```
 */
export function equalTo(expected: unknown): (value: unknown) => boolean {
  return (value) => sameValueZero(value, expected);
}

/**
 * A test for `value > bound`.
 *
 * @example
 * ```ts
 * range(4).filter(greaterThan(2)).collect(); // => [3]
 * ```
 */
export function greaterThan<T extends Ordered>(bound: T): (value: Like<T>) => boolean {
  return (value: Ordered) => value > bound;
}

/**
 * A test for `value >= bound`.
 *
 * @example
 * ```ts
 * range(4).filter(atLeast(2)).collect(); // => [2, 3]
 * ```
 */
export function atLeast<T extends Ordered>(bound: T): (value: Like<T>) => boolean {
  return (value: Ordered) => value >= bound;
}

/**
 * A test for `value < bound`.
 *
 * @example
 * ```ts
 * of("a", "c").filter(lessThan("b")).collect(); // => ["a"]
 * ```
 */
export function lessThan<T extends Ordered>(bound: T): (value: Like<T>) => boolean {
  return (value: Ordered) => value < bound;
}

/**
 * A test for `value <= bound`.
 *
 * @example
 * ```ts
 * range(4).filter(atMost(1)).collect(); // => [0, 1]
 * ```
 */
export function atMost<T extends Ordered>(bound: T): (value: Like<T>) => boolean {
  return (value: Ordered) => value <= bound;
}

/**
 * Gives `atOnce`, with a second form that waits for each of `parts`, which an async iterator uses in its place.
 * That gives `verdict` at the first answer that is as truthy as `decisive`. If a part is declared `async`, only the
 * second form can be right, so the result is that, and a sync iterator refuses it.
 */
function combined<T>(
  method: string,
  parts: AsyncPredicate<T>[],
  decisive: boolean,
  verdict: boolean,
  atOnce: (value: T) => boolean,
): (value: T) => boolean {
  const inTurn = (value: T, index: number): Awaitable<boolean> =>
    index === parts.length
      ? !verdict
      : onceKnown(awaiting(parts[index])(value), (answer) =>
          holds(method, answer) === decisive ? verdict : inTurn(value, index + 1),
        );
  if (parts.some(isAsyncFunction)) return (async (value: T) => inTurn(value, 0)) as never;
  return Object.defineProperty(atOnce, AWAITING, { value: (value: T) => inTurn(value, 0) });
}

/**
 * A test that all of `predicates` hold. It stops at the first that does not. On an async iterator, they may be async.
 *
 * @example
 * ```ts
 * range(6).filter(and(isEven, atLeast(3))).collect(); // => [4]
 * ```
 */
export function and<T>(...predicates: Predicate<T>[]): (value: T) => boolean;
export function and<T>(...predicates: AsyncPredicate<T>[]): (value: T) => Awaitable<boolean>;
export function and<T>(...predicates: AsyncPredicate<T>[]): (value: T) => Awaitable<boolean> {
  for (const each of predicates) checkFunction(undefined, "and", "each predicate", each);
  return combined("and", predicates, false, false, (value) =>
    predicates.every((predicate) => holds("and", predicate(value))),
  );
}

/**
 * A test that one of `predicates` holds. It stops at the first that does. On an async iterator, they may be async.
 *
 * @example
 * ```ts
 * range(4).filter(or(isZero, isOdd)).collect(); // => [0, 1, 3]
 * ```
 */
export function or<T>(...predicates: Predicate<T>[]): (value: T) => boolean;
export function or<T>(...predicates: AsyncPredicate<T>[]): (value: T) => Awaitable<boolean>;
export function or<T>(...predicates: AsyncPredicate<T>[]): (value: T) => Awaitable<boolean> {
  for (const each of predicates) checkFunction(undefined, "or", "each predicate", each);
  return combined("or", predicates, true, true, (value) =>
    predicates.some((predicate) => holds("or", predicate(value))),
  );
}

/**
 * A test that `predicate` does not hold. On an async iterator, that may be async.
 *
 * @example
 * ```ts
 * range(3).filter(not(isZero)).collect(); // => [1, 2]
 * ```
 */
export function not<T>(predicate: Predicate<T>): (value: T) => boolean;
export function not<T>(predicate: AsyncPredicate<T>): (value: T) => Awaitable<boolean>;
export function not<T>(predicate: AsyncPredicate<T>): (value: T) => Awaitable<boolean> {
  checkFunction(undefined, "not", "predicate", predicate);
  return combined("not", [predicate], true, false, (value) => !holds("not", predicate(value)));
}
