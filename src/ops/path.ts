import { checkString } from "../contract/checks.js";
import { invalid } from "../values/invalid.js";

/** A quoted segment, in which a backslash escapes, or a bare one; then a dot or the end. */
const SEGMENT = /(?:"((?:[^"\\]|\\.)*)"|([^."]+))(?:\.(?!$)|$)/gsy;

/** Splits `a."b.c".d` into its three keys. */
export function parsePath(method: string, path: string): string[] {
  const matches = [...checkString(undefined, method, "path", path).matchAll(SEGMENT)];
  if (path === "" || matches.map(([text]) => text).join("") !== path) {
    throw invalid(RangeError, method, "path", 'keys joined by dots, such as a."b.c"', path);
  }
  return matches.map(([, quoted, bare]) => bare ?? quoted.replace(/\\(.)/gs, "$1"));
}

export type Container = Record<string, unknown>;

/** Functions are not entered: an own `prototype` would lead to one. */
export function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
}

export const isIndex = (key: string): boolean => /^(?:0|[1-9]\d*)$/.test(key);

/** Whether `key` is meant for each element of `value`, as any key but an index is in an array. */
export function fansOut(value: unknown, key: string): value is unknown[] {
  return Array.isArray(value) && !isIndex(key);
}

/**
 * Sets an own property. Unlike assignment, it cannot reach an inherited setter such as `__proto__`.
 */
export function define(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}
