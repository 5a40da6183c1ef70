import { canCloseAfter } from "../../contract/depth.js";
import { isSignal, type Poll } from "../../contract/signals.js";
import { Err, Ok, type Result } from "../../values/index.js";
import { AsyncAdapter } from "../core/adapter.js";

export class AsyncCaughtIter<T> extends AsyncAdapter<T, Result<T, unknown>> {
  /** @internal */
  override readonly $catches = true;

  /** @internal */
  $step(): Poll<Result<T, unknown>> {
    try {
      const item = this.source.$next();
      return isSignal(item) ? item : Ok(item);
    } catch (error) {
      if (!canCloseAfter(error)) throw error;
      return Err(error);
    }
  }
}
