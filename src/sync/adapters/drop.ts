import { checkCount, type Owner } from "../../contract/checks.js";
import { SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { endsReader } from "../../values/tag.js";
import type { Rule } from "../core/transform.js";
import { FusedStage } from "../fused/stage.js";
import { Operation } from "../fused/step.js";

/** The rule of `drop`, as the async side runs it. */
export function dropRule<T>(owner: Owner, count: number): Rule<T, T> {
  let left = checkCount(owner, "drop", count);
  return { accept: (item) => (left-- > 0 && !endsReader(item) ? SKIP : item) };
}

/**
 * The iterator of {@link Iter.drop}.
 *
 * @example
 * ```ts
 * new DropIter([1, 2], 1).collect(); // => [2]
 * ```
 */
export class DropIter<out T> extends FusedStage<T, T> {
  constructor(source: Source<T>, count: number) {
    // `FusedStep.run` counts the items, so that neighbouring stages share one fast loop.
    super(DropIter, "drop", Operation.Drop, source);
    this.$fused.count = checkCount(this, "drop", count);
  }
}
