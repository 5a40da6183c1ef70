import { END } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { type Rule, Transform } from "../core/transform.js";

/** An element as `JSON.stringify` writes it inside an array: `toJSON` gets its index as the key. */
function stringify(item: unknown, index: number): string {
  if (typeof (item as Date | undefined)?.toJSON !== "function")
    return JSON.stringify(item) ?? "null";
  return JSON.stringify({ [index]: item }).slice(`{"${index}":`.length, -1) || "null";
}

export function jsonArrayRule(): Rule<unknown, string> {
  let written = 0;
  let isFinished = false;
  return {
    accept: (item) => (written > 0 ? "," : "[") + stringify(item, written++),
    flush() {
      if (isFinished) return END;
      isFinished = true;
      return written > 0 ? "]" : "[]";
    },
  };
}

class JsonArrayIter extends Transform<unknown, string> {
  constructor(source: Source<unknown>) {
    super("jsonArray", source);
    this.$rule = jsonArrayRule();
  }
}

/**
 * Yields strings that join to the compact JSON of the items as an array, an item at a time.
 *
 * @example
 * ```ts
 * jsonArray(of(1, undefined, "a")).join(""); // => '[1,null,"a"]'
 * ```
 */
export function jsonArray(source: Source<unknown>): Iter<string> {
  return new JsonArrayIter(source);
}
