import { randomBelow } from "../collections/random.js";
import { checkFunction, checkNumber, type NumberKind } from "../contract/checks.js";
import type { Option, Some } from "../values/index.js";
import { invalid } from "../values/invalid.js";
import type { SomeOf } from "../values/option.js";
import type { AnyResult, OkOf } from "../values/result.js";

type Widened<N> = N extends number ? number : bigint;

/** An operator on two numbers or two bigints. Not overloads, which `fold` could not infer from. */
type Arithmetic = <N extends number | bigint>(a: N, b: Widened<N>) => Widened<N>;

const arithmetic = (fn: (a: number, b: number) => number): Arithmetic => fn as Arithmetic;

/**
 * `a + b`, on numbers or bigints.
 *
 * @example
 * ```ts
 * of(1n, 2n).fold(0n, add); // => 3n
 * ```
 */
export const add: Arithmetic = /* @__PURE__ */ arithmetic((a, b) => a + b);

/**
 * `a * b`, on numbers or bigints.
 *
 * @example
 * ```ts
 * range(1, 5).fold(1, multiply); // => 24
 * ```
 */
export const multiply: Arithmetic = /* @__PURE__ */ arithmetic((a, b) => a * b);

/**
 * `a & b`, on numbers or bigints.
 *
 * @example
 * ```ts
 * of(6, 3).reduce(bitAnd); // => Some(2)
 * ```
 */
export const bitAnd: Arithmetic = /* @__PURE__ */ arithmetic((a, b) => a & b);

/**
 * `a | b`, on numbers or bigints.
 *
 * @example
 * ```ts
 * of(1, 4).fold(0, bitOr); // => 5
 * ```
 */
export const bitOr: Arithmetic = /* @__PURE__ */ arithmetic((a, b) => a | b);

/**
 * `a ^ b`, on numbers or bigints.
 *
 * @example
 * ```ts
 * of(5, 3, 5).fold(0, bitXor); // => 3
 * ```
 */
export const bitXor: Arithmetic = /* @__PURE__ */ arithmetic((a, b) => a ^ b);

/**
 * Gives back its argument.
 *
 * @example
 * ```ts
 * of(1, 1, 2).chunkBy(identity).count(); // => 2
 * ```
 */
export function identity<T>(value: T): T {
  return value;
}

/**
 * The value of a `Some` or an `Ok`. Throws `UnwrapError` on a `None` or an `Err`.
 *
 * @example
 * ```ts
 * of(Some(1), Some(2)).map(unwrap).collect(); // => [1, 2]
 * ```
 */
export function unwrap<W extends Option<unknown> | AnyResult>(wrapped: W): SomeOf<W> | OkOf<W> {
  if (typeof wrapped?.unwrap !== "function") {
    throw invalid(TypeError, "unwrap", "wrapped", "an Option or a Result", wrapped);
  }
  return (wrapped as Some<never>).unwrap();
}

/**
 * A random integer from `min` up to but not including `max`, as in `range`. `random` works as
 * `Math.random` does.
 *
 * @example
 * ```ts
 * randomInt(1, 7, () => 0.5); // => 4
 * ```
 */
export function randomInt(min: number, max: number, random: () => number = Math.random): number {
  const lower: NumberKind = ["a safe integer", Number.isSafeInteger];
  const upper: NumberKind = [
    `a safe integer above min (${min})`,
    (n) => Number.isSafeInteger(n) && n > min,
  ];
  checkNumber(undefined, "randomInt", "min", min, lower);
  checkNumber(undefined, "randomInt", "max", max, upper);
  checkFunction(undefined, "randomInt", "random", random);
  return min + randomBelow("randomInt", max - min, random);
}
