import type { AsyncSource } from "../../contract/async-types.js";
import { UntilErrIter } from "../../sync/index.js";
import type { Option, Result } from "../../values/index.js";
import { AsyncTransform } from "./transform.js";

/**
 * The iterator of {@link AsyncIter.untilErr}.
 *
 * @example
 * ```ts
 * await new AsyncUntilErrIter([Ok(1), Err(2)]).collect(); // => [1]
 * ```
 */
export class AsyncUntilErrIter<out T, out E> extends AsyncTransform<Result<T, E>, T> {
  constructor(source: AsyncSource<Result<T, E>>) {
    super(source, (none) => new UntilErrIter<T, E>(none));
  }

  /** The error that ended it, if one has. */
  get error(): Option<E> {
    return (this.rule as UntilErrIter<T, E>).error;
  }
}
