import { bytesOf } from "../text/bytes.js";
import { Result } from "../values/index.js";
import { describe } from "../values/invalid.js";

/** A value as text, in full, so that two can be compared and shown. */
export function spell(value: unknown, ancestors: unknown[] = []): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null)
    return Object.is(value, -0) ? "-0" : describe(value);
  if (ancestors.includes(value)) return "(cycle)";
  const inner = (each: unknown): string => spell(each, [...ancestors, value]);
  if (Result.is(value))
    return value.isOk() ? `Ok(${inner(value.value)})` : `Err(${inner(value.error)})`;
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (value instanceof Date) return `Date(${value.getTime()})`;
  const items = bytesOf(value) ?? (Symbol.iterator in value && (value as Iterable<unknown>));
  if (items) return `[${Array.from<unknown, string>(items, inner).join(", ")}]`;
  return `{ ${Object.entries(value)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, each]) => `${key}: ${inner(each)}`)
    .join(", ")} }`;
}
