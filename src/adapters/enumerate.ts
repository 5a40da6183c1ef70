import { checkNumber, INTEGER } from "../core/checks.js";
import { Transform } from "../core/transform.js";
import type { Source } from "../core/types.js";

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

  /** @internal */
  override $size(): number {
    return this.source.$size();
  }
}
