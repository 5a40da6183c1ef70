import { checkFunction } from "../../contract/checks.js";
import type { Indexed, Source } from "../../contract/types.js";
import { SimpleStage } from "../core/simple.js";
import { Kind } from "../core/step.js";

/**
 * The iterator of {@link Iter.map}.
 *
 * @example
 * ```ts
 * new MapIter([1, 2], String).collect(); // => ["1", "2"]
 * ```
 */
export class MapIter<T, out U> extends SimpleStage<T, U> {
  constructor(source: Source<T>, fn: Indexed<T, U>) {
    super("map", Kind.Map, source);
    this.$own.fn = checkFunction(this, "map", "fn", fn);
  }
}
