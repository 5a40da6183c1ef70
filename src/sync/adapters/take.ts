import { checkCount } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { FusedStage } from "../fused/stage.js";
import { Operation } from "../fused/step.js";

/**
 * The iterator of {@link Iter.take}.
 *
 * @example
 * ```ts
 * new TakeIter({ next: () => Some(7) }, 2).collect(); // => [7, 7]
 * ```
 */
export class TakeIter<out T> extends FusedStage<T, T> {
  constructor(source: Source<T>, count: number) {
    // `FusedStep.takeOne` counts the items, so that neighbouring stages share one fast loop.
    super(TakeIter, "take", Operation.Take, source);
    this.$fused.count = checkCount(this, "take", count);
  }
}
