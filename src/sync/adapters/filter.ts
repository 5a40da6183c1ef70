import { checkFunction } from "../../contract/checks.js";
import type { Indexed, Source } from "../../contract/types.js";
import { SimpleStage } from "../core/simple.js";
import { Kind } from "../core/step.js";

/**
 * The iterator of {@link Iter.filter}.
 *
 * @example
 * ```ts
 * new FilterIter([0, 1], Boolean).collect(); // => [1]
 * ```
 */
export class FilterIter<out T> extends SimpleStage<T, T> {
  constructor(source: Source<T>, predicate: Indexed<T, unknown>) {
    super("filter", Kind.Filter, source);
    this.$own.fn = checkFunction(this, "filter", "predicate", predicate);
  }
}
