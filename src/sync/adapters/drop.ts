import { checkCount } from "../../contract/checks.js";
import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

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
}
