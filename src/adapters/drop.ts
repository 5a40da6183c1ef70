import { checkCount } from "../core/checks.js";
import { type Sink, SKIP, type Skip } from "../core/signals.js";
import { Transform } from "../core/transform.js";
import type { Source } from "../core/types.js";

/**
 * The iterator of {@link Iter.drop}.
 *
 * @example
 * ```ts
 * new DropIter([1, 2], 1).collect(); // => [2]
 * ```
 */
export class DropIter<out T> extends Transform<T, T> {
  private left: number;

  constructor(source: Source<T>, count: number) {
    super("drop", source);
    this.left = checkCount(this, "drop", count);
  }

  /** @internal */
  $accept(item: T): T | Skip {
    if (this.left === 0) return item;
    this.left--;
    return SKIP;
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    return this.source.$drive((item) => (this.left === 0 ? sink(item) : this.left-- > 0));
  }

  /** @internal */
  override $size(): number {
    return this.source.$size() - this.left;
  }
}
