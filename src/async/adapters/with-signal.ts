import type { AsyncSource } from "../../contract/async-types.js";
import { checkSignal } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { Poll } from "../core/pending.js";

export class AsyncWithSignalIter<T> extends AsyncAdapter<T, T> {
  private listening = false;
  private readonly onAbort = (): void => this.$wakeSoon();

  constructor(
    source: AsyncSource<T>,
    private readonly signal: AbortSignal,
  ) {
    super("withSignal", source);
    checkSignal(this, signal);
  }

  /** @internal */
  $step(): Poll<T> {
    if (this.signal.aborted) throw this.signal.reason;
    if (!this.listening) this.signal.addEventListener("abort", this.onAbort);
    this.listening = true;
    return this.source.$pull();
  }

  /** @internal */
  override $release(): unknown {
    if (this.listening) this.signal.removeEventListener("abort", this.onAbort);
    return super.$release();
  }
}
