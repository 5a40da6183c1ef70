import { show } from "./show.js";
import type { Option, Result } from "./statics.js";
import { kindOf } from "./tag.js";

/** A value as an error message shows it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return show(value);
  if (Array.isArray(value)) return "an array";
  return value instanceof Promise ? "a promise" : "an object";
}

/** The error for a bad argument: it names the method, the argument and the value. */
export function invalid(
  Kind: new (message: string) => Error,
  method: string,
  name: string,
  wanted: string,
  value: unknown,
): Error {
  return new Kind(`${method}: ${name} must be ${wanted}, got ${describe(value)}`);
}

/** Whether `fn` is declared `async`. Any other function may give a promise only now and then. */
export function isAsyncFunction(fn: unknown): boolean {
  return (fn as Promise<unknown> | undefined)?.[Symbol.toStringTag] === "AsyncFunction";
}

/** The error for an `async` callback whose answer is needed at once. */
export function notAsync(method: string, name: string): Error {
  return new TypeError(`${method}: ${name} must not be async; await first, or use nextiter/async`);
}

// These checks guard values met while running, where the caller's own guard does the closing.

export function checkOption<T>(method: string, name: string, value: Option<T>): Option<T> {
  const kind = kindOf(value);
  if (kind === "some" || kind === "none") return value;
  throw invalid(TypeError, method, name, "an Option", value);
}

export function checkResult<R extends Result<unknown, unknown>>(
  method: string,
  name: string,
  value: R,
): R {
  const kind = kindOf(value);
  if (kind === "ok" || kind === "err") return value;
  throw invalid(TypeError, method, name, "a Result", value);
}
