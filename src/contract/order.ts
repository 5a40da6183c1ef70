import type { Awaitable } from "./async-types.js";

/** What has a natural order. */
export type Ordered = number | bigint | string | Date;

/** Negative if `a` comes first, positive if `b` does, and 0 for a tie. */
export type Compare<T> = (a: T, b: T) => number;

/** A comparison whose answer the async side may have to wait for. */
export type Order<T> = (a: T, b: T) => Awaitable<number>;

/** The order of `<`. What `<` cannot place (`NaN`, `undefined`, an invalid date, `null` among strings) comes last. */
export function naturalOrder(a: unknown, b: unknown): number {
  return unplacedLast(a as Ordered, b as Ordered, 1);
}

/** `naturalOrder` for those who want the greatest: what `<` cannot place comes first, so that it loses there too. */
export function unplacedFirst(a: unknown, b: unknown): number {
  return unplacedLast(b as Ordered, a as Ordered, -1);
}

function unplacedLast(a: Ordered, b: Ordered, direction: 1 | -1): number {
  if (a === null && typeof b === "string") return 1;
  if (b === null && typeof a === "string") return -1;
  return a < b ? -direction : a > b ? direction : Number(b <= b) - Number(a <= a);
}
