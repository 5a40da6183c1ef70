import { checkCount } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { SimpleStage } from "../core/simple.js";
import { Kind } from "../core/step.js";

/**
 * The iterator of {@link Iter.take}.
 *
 * @example
 * ```ts
 * new TakeIter({ next: () => Some(7) }, 2).collect(); // => [7, 7]
 * ```
 */
export class TakeIter<out T> extends SimpleStage<T, T> {
  constructor(source: Source<T>, count: number) {
    super("take", Kind.Take, source);
    this.$own.count = checkCount(this, "take", count);
  }
}
