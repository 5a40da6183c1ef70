import type { AsyncSource } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { untilErrRule } from "../../sync/index.js";
import { None, type Option, type Result } from "../../values/index.js";
import { closeTogether } from "../core/close.js";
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
  private readonly met: { error: Option<E> };

  constructor(source: AsyncSource<Result<T, E>>) {
    const met = { error: None };
    super(source, untilErrRule<T, E>(met));
    this.met = met;
  }

  /** The error that ended it, if one has. */
  get error(): Option<E> {
    return this.met.error;
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.met.error.isSome() ? closeTogether([this.source]).catch(ignore) : super.$cleanUp();
  }
}
