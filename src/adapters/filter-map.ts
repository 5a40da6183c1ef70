import { checkOption } from "../core/checks.js";
import { SKIP, type Skip } from "../core/signals.js";
import { CallbackTransform } from "../core/transform.js";
import type { Source } from "../core/types.js";
import type { Option } from "../values/index.js";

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
