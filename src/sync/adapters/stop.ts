import { checkFunction } from "../../contract/checks.js";
import { closeAll } from "../../contract/closing.js";
import type { End, Sink } from "../../contract/signals.js";
import { noCleanup, type Ticket, ticketFor } from "../../contract/tracking.js";
import type { Source } from "../../contract/types.js";
import { Adapter } from "../core/adapter.js";

/**
 * An iterator with a cleanup: `fn` runs once, pulled or not, after the source is closed. It is
 * what {@link Iter.onClose} and {@link resource} return.
 *
 * @example
 * ```ts
 * const log: string[] = [];
 * const rows = new StopIter([1, 2], () => log.push("closed"));
 * rows.close();
 * [rows.closed, log]; // => [true, ["closed"]]
 * ```
 */
export class StopIter<out T> extends Adapter<T, T> {
  private readonly cleanup: (() => unknown) | undefined;
  private readonly ticket: Ticket | undefined;

  constructor(source: Source<T>, fn: () => unknown) {
    super("onClose", source);
    this.cleanup = checkFunction(this, "onClose", "fn", fn);
    this.ticket = fn === noCleanup ? undefined : ticketFor("onClose")?.opened();
  }

  /** Whether it has been closed, in any of the ways out. */
  get closed(): boolean {
    return this.$closed;
  }

  /** @internal */
  $step(): T | End {
    return this.source.$pull();
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    return this.source.$drive(sink);
  }

  /** @internal */
  override $cleanUp(): void {
    const { cleanup } = this;
    this.ticket?.closed();
    closeAll([this.source, cleanup]);
  }
}
