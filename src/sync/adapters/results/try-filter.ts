import { SKIP, type Skip } from "../../../contract/signals.js";
import type { Source } from "../../../contract/types.js";
import { Ok, type Result } from "../../../values/index.js";
import { checkResult } from "../../../values/invalid.js";
import { CallbackTransform } from "../../core/transform.js";

/**
 * The iterator of {@link Iter.tryFilter}.
 *
 * @example
 * ```ts
 * new TryFilterIter([1], () => Ok(true)).collect(); // => [Ok(1)]
 * ```
 */
export class TryFilterIter<out T, out E> extends CallbackTransform<
  T,
  Result<T, E>,
  Result<boolean, E>
> {
  constructor(source: Source<T>, predicate: (value: T) => Result<boolean, E>) {
    super("tryFilter", source, "predicate", predicate);
  }

  /** @internal */
  $accept(item: T, verdict: Result<boolean, E>): Result<T, E> | Skip {
    checkResult("tryFilter", "predicate's result", verdict);
    if (verdict.kind === "err") return verdict;
    return verdict.value ? Ok(item) : SKIP;
  }
}
