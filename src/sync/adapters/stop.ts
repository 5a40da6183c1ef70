import { checkTest } from "../../contract/callbacks.js";
import { closeAll } from "../../contract/closing.js";
import { drive, pull } from "../../contract/fate.js";
import type { End, Sink } from "../../contract/signals.js";
import { noCleanup, type Ticket, ticketFor } from "../../contract/tracking.js";
import type { Source } from "../../contract/types.js";
import { type Effect, unawaited } from "../../values/answers.js";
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

  constructor(source: Source<T>, fn: () => Effect) {
    super("onClose", source);
    this.cleanup = checkTest(this, "onClose", fn, "fn");
    this.ticket = fn === noCleanup ? undefined : ticketFor("onClose")?.opened();
  }

  /** Whether it has been closed, in any of the ways out. */
  get closed(): boolean {
    return this.$closed;
  }

  /** @internal */
  $step(): T | End {
    return pull(this.source, this);
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    return drive(this.source, sink, this);
  }

  /** @internal */
  override $inHand(): T[] {
    return this.source.$inHand();
  }

  /** @internal */
  override $cleanUp(): void {
    const { cleanup } = this;
    this.ticket?.closed();
    closeAll([this.source, () => unawaited("onClose", cleanup?.())]);
  }
}
