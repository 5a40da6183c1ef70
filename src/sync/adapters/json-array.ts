import { END, type End } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { Transform } from "../core/transform.js";

/** An element as `JSON.stringify` writes it inside an array: `toJSON` gets its index as the key. */
function stringify(item: unknown, index: number): string {
  if (typeof (item as Date | undefined)?.toJSON !== "function")
    return JSON.stringify(item) ?? "null";
  return JSON.stringify({ [index]: item }).slice(`{"${index}":`.length, -1) || "null";
}

export class JsonArrayIter extends Transform<unknown, string> {
  private written = 0;
  private finished = false;

  /** @internal */
  $accept(item: unknown): string {
    return (this.written > 0 ? "," : "[") + stringify(item, this.written++);
  }

  /** @internal */
  override $flush(): string | End {
    if (this.finished) return END;
    this.finished = true;
    return this.written > 0 ? "]" : "[]";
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
  return new JsonArrayIter("jsonArray", source);
}
