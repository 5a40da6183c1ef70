import { canCloseAfter } from "../../contract/depth.js";
import { END, isSignal, type Poll } from "../../contract/signals.js";
import { Err, Ok, type Result } from "../../values/index.js";
import { AsyncAdapter } from "../core/adapter.js";

export class AsyncCaughtIter<T> extends AsyncAdapter<T, Result<T, unknown>> {
  /** @internal */
  override readonly $catches = true;
  private hasCaught = false;

  /** @internal */
  $step(): Poll<Result<T, unknown>> {
    if (this.hasCaught) return END;
    try {
      const item = this.source.$next(this);
      return isSignal(item) ? item : Ok(item);
    } catch (error) {
      if (!canCloseAfter(error)) throw error;
      this.hasCaught = true;
      return Err(error);
    }
  }
}
