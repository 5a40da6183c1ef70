import { checkCount } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { SimpleStage } from "../core/simple.js";
import { Kind } from "../core/step.js";

/**
 * The iterator of {@link Iter.drop}.
 *
 * @example
 * ```ts
 * new DropIter([1, 2], 1).collect(); // => [2]
 * ```
 */
export class DropIter<out T> extends SimpleStage<T, T> {
  constructor(source: Source<T>, count: number) {
    super("drop", Kind.Drop, source);
    this.$own.count = checkCount(this, "drop", count);
  }
}
