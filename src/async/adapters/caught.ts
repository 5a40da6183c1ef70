import { END, type End } from "../../core/signals.js";
import { Err, Ok, type Result } from "../../values/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { type Poll, WAIT, type Wait } from "../core/pending.js";

export class AsyncCaughtIter<T> extends AsyncAdapter<T, Result<T, unknown>> {
  /** @internal */
  $step(): Poll<Result<T, unknown>> {
    try {
      const item = this.source.$next();
      return item === END || item === WAIT ? (item as End | Wait) : Ok(item);
    } catch (error) {
      return Err(error);
    }
  }
}
