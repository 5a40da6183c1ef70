import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { pull } from "../../contract/fate.js";
import type { Poll } from "../../contract/signals.js";
import { noCleanup, type Ticket, ticketFor } from "../../contract/tracking.js";
import { AsyncAdapter } from "../core/adapter.js";
import { closeInTurn } from "../core/close.js";
import type { Lender } from "../core/protocol.js";

/**
 * The iterator of {@link AsyncIter.onClose} and {@link resourceAsync}.
 *
 * @example
 * ```ts
 * await new AsyncStopIter([1], () => {}).collect(); // => [1]
 * ```
 */
export class AsyncStopIter<out T> extends AsyncAdapter<T, T> {
  /** @internal */
  override readonly $givesAll = true;
  private readonly cleanup: (() => unknown) | undefined;
  private readonly ticket: Ticket | undefined;

  constructor(source: AsyncSource<T>, fn: () => unknown) {
    super("onClose", source);
    this.cleanup = checkFunction(this, "onClose", "fn", fn);
    this.ticket = fn === noCleanup ? undefined : ticketFor("onClose")?.opened();
  }

  /** Whether it has been closed. Its cleanup may still be running. */
  get closed(): boolean {
    return this.$closed;
  }

  /** @internal */
  $step(): Poll<T> {
    return pull(this.source, this);
  }

  /** @internal */
  override $lender(): Lender<T> | undefined {
    return this.source.$lender();
  }

  /** @internal */
  override $cleanUp(): unknown {
    const { cleanup } = this;
    this.ticket?.closed();
    return closeInTurn(this.source, { $close: () => cleanup?.() });
  }
}
