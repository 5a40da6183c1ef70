import { checkFunction, type Owner } from "../../contract/checks.js";
import { SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { type Rule, Transform } from "../core/transform.js";

export function filterMapRule<T, U>(
  owner: Owner,
  fn: (value: T) => Option<U>,
): Rule<T, U, Option<U>> {
  return {
    ask: checkFunction(owner, "filterMap", "fn", fn),
    accept(_item, mapped) {
      checkOption("filterMap", "fn's result", mapped);
      return mapped.kind === "some" ? mapped.value : SKIP;
    },
  };
}

/**
 * The iterator of {@link Iter.filterMap}.
 *
 * @example
 * ```ts
 * new FilterMapIter([1, null], Option.fromNullable).collect(); // => [1]
 * ```
 */
export class FilterMapIter<T, out U> extends Transform<T, U> {
  constructor(source: Source<T>, fn: (value: T) => Option<U>) {
    super("filterMap", source);
    this.$rule = filterMapRule(this, fn);
  }
}
