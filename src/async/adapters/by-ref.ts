import { AsyncAdapter } from "../core/adapter.js";
import type { Poll } from "../core/pending.js";

export class AsyncByRefIter<T> extends AsyncAdapter<T, T> {
  // A read that is interrupted stays with the lender, whose next pull takes it up.
  /** @internal */
  $step(): Poll<T> {
    return this.source.$advance();
  }

  /** @internal */
  override $release(): void {
    this.source.$unlisten(this);
  }
}
