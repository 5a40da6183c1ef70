import { describe, invalid } from "../values/invalid.js";

/** The iterator that was given an argument, and is closed if that is rejected. It may be `undefined`. */
export type Owner =
  | {
      $fail(error: unknown): never;
      /** An iterator that waits for a callback's promise has this. It gives the form of `test` that waits too. */
      $awaiting?<F>(test: F): F;
    }
  | undefined;

/** Closes `owner` and throws `error`. */
export function refuse(owner: Owner, error: Error): never {
  owner?.$fail(error);
  throw error;
}

export function checkFunction<F>(owner: Owner, method: string, name: string, value: F): F {
  if (typeof value === "function") return value;
  return refuse(owner, invalid(TypeError, method, name, "a function", value));
}

export function checkString(owner: Owner, method: string, name: string, value: string): string {
  if (typeof value === "string") return value;
  return refuse(owner, invalid(TypeError, method, name, "a string", value));
}

export function checkBoolean(owner: Owner, method: string, name: string, value: boolean): boolean {
  if (typeof value === "boolean") return value;
  return refuse(owner, invalid(TypeError, method, name, "a boolean", value));
}

export function checkObject<O>(owner: Owner, method: string, name: string, value: O): O {
  if (typeof value === "object" && value !== null) return value;
  return refuse(owner, invalid(TypeError, method, name, "an object", value));
}

/** Refuses an argument that the native method of this name takes and this one does not, unless it is the `usual` value. */
export function checkNoOption(
  owner: Owner,
  method: string,
  value: unknown,
  usual: unknown,
  advice: string,
): void {
  if (value === undefined || value === usual) return;
  refuse(
    owner,
    new TypeError(`${method}: takes no argument such as ${describe(value)}; ${advice}`),
  );
}

/** A kind of number: how a message calls it, and how to recognise it. */
export type NumberKind = readonly [wanted: string, accepts: (value: number) => boolean];

export const FINITE: NumberKind = ["a finite number", (n) => Number.isFinite(n)];
export const STEP: NumberKind = ["a finite number other than 0", (n) => Number.isFinite(n) && !!n];
export const INTEGER: NumberKind = ["an integer", (n) => Number.isInteger(n)];
export const INDEX: NumberKind = ["a non-negative integer", (n) => Number.isInteger(n) && n >= 0];
export const SIZE: NumberKind = ["a positive integer", (n) => Number.isInteger(n) && n > 0];
export const LIMIT: NumberKind = [
  "a non-negative integer or Infinity",
  (n) => Math.floor(n) === n && n >= 0,
];
export const between = (least: number, most: number): NumberKind => [
  `an integer from ${least} to ${most}`,
  (n) => Number.isInteger(n) && n >= least && n <= most,
];

export function checkNumber(
  owner: Owner,
  method: string,
  name: string,
  value: number,
  kind: NumberKind,
): number {
  const isNumber = typeof value === "number";
  if (isNumber && kind[1](value)) return value;
  return refuse(owner, invalid(isNumber ? RangeError : TypeError, method, name, kind[0], value));
}

/** Reads the count of `take` or `drop` as the native helpers do: converted, then truncated. */
export function checkCount(owner: Owner, method: string, value: number): number {
  let count: number;
  try {
    count = Math.trunc(+value);
  } catch {
    return refuse(owner, invalid(TypeError, method, "count", "a number", value));
  }
  if (count >= 0) return count;
  return refuse(owner, invalid(RangeError, method, "count", "a non-negative number", value));
}
