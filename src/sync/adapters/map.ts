import { checkFunction, type Owner } from "../../contract/checks.js";
import type { Indexed, Source } from "../../contract/types.js";
import type { Rule } from "../core/transform.js";
import { FusedStage } from "../fused/stage.js";
import { Operation } from "../fused/step.js";

/** The rule of `map`, as the async side runs it. */
export function mapRule<T, U>(owner: Owner, fn: Indexed<T, U>): Rule<T, U, U> {
  checkFunction(owner, "map", "fn", fn);
  let index = 0;
  return { ask: (item) => fn(item, index++), accept: (_item, mapped) => mapped };
}

/**
 * The iterator of {@link Iter.map}.
 *
 * @example
 * ```ts
 * new MapIter([1, 2], String).collect(); // => ["1", "2"]
 * ```
 */
export class MapIter<T, out U> extends FusedStage<T, U> {
  constructor(source: Source<T>, fn: Indexed<T, U>) {
    // `FusedStep.run` calls `fn`, so that neighbouring stages share one fast loop.
    super(MapIter, "map", Operation.Map, source);
    this.$fused.fn = checkFunction(this, "map", "fn", fn);
  }
}
