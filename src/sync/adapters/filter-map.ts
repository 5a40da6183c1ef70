import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { CallbackTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.filterMap}.
 *
 * @example
 * ```ts
 * new FilterMapIter([1, null], Option.fromNullable).collect(); // => [1]
 * ```
 */
export class FilterMapIter<T, out U> extends CallbackTransform<T, U, Option<U>> {
  constructor(source: Source<T>, fn: (value: T) => Option<U>) {
    super("filterMap", source, "fn", fn);
  }

  /** @internal */
  $accept(_item: T, mapped: Option<U>): U | Skip {
    checkOption("filterMap", "fn's result", mapped);
    return mapped.kind === "some" ? mapped.value : SKIP;
  }
}
