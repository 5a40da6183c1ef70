import type { Awaitable } from "./async-types.js";

/** What has a natural order. */
export type Ordered = number | bigint | string | Date;

/** Negative if `a` comes first, positive if `b` does, and 0 for a tie. */
export type Compare<T> = (a: T, b: T) => number;

/** A comparison whose answer the async side may have to wait for. */
export type Order<T> = (a: T, b: T) => Awaitable<number>;

/** The order of `<`. What `<` cannot place (`NaN`, `undefined`, an invalid date, `null` among strings) comes last. */
export function naturalOrder(a: unknown, b: unknown): number {
  if (a === null && typeof b === "string") return 1;
  if (b === null && typeof a === "string") return -1;
  const x = a as Ordered;
  const y = b as Ordered;
  return x < y ? -1 : x > y ? 1 : Number(y <= y) - Number(x <= x);
}
