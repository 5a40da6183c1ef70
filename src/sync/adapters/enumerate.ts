import { checkNumber, INTEGER } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.enumerate}.
 *
 * @example
 * ```ts
 * new EnumerateIter("a").collect(); // => [[0, "a"]]
 * ```
 */
export class EnumerateIter<out T> extends Transform<T, [number, T]> {
  private index: number;

  constructor(source: Source<T>, start = 0) {
    super("enumerate", source);
    this.index = checkNumber(this, "enumerate", "start", start, INTEGER);
  }

  /** @internal */
  $accept(item: T): [number, T] {
    return [this.index++, item];
  }
}
