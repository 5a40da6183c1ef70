import { type Poll, WAIT } from "../../contract/signals.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { Sources } from "../core/protocol.js";

export class AsyncByRefIter<T> extends AsyncAdapter<T, T> {
  // A read that is interrupted stays with the lender, whose next pull takes it up.
  /** @internal */
  $step(): Poll<T> {
    const item = this.source.$advance(this);
    return item === WAIT ? this.$wait() : item;
  }

  /** @internal */
  override $lastingSources(): Sources {
    return [];
  }

  /** @internal */
  override $head(): unknown {
    return this.source.$head();
  }

  /** @internal */
  override $cleanUp(): void {}
}
