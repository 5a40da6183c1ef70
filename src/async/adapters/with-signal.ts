import type { AsyncSource } from "../../contract/async-types.js";
import { noteEnd, pullUnchecked } from "../../contract/fate.js";
import { END, isSignal, type Poll, WAIT } from "../../contract/signals.js";
import { checkSignal } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { deadlineOf } from "../core/deadline.js";
import type { Lender, Sources } from "../core/protocol.js";
import { TurnWatch } from "../core/turn.js";

/** A timer or an event can abort only if the event loop turns. It does so after this many milliseconds. */
const BUSY = 10;
/** A short pipeline needs no turn, and so does not wait for timers that a test has mocked. */
const FIRST_POLLS = 64;

export class AsyncWithSignalIter<T> extends AsyncAdapter<T, T> {
  /** @internal */
  override readonly $givesAll = true;
  private listening = false;
  private readonly turns = new TurnWatch(this, BUSY, FIRST_POLLS);
  private thrown: [error: unknown] | undefined;
  private readonly onAbort = (): void => {
    // Set first, because the sources may run code that reads this as they are interrupted.
    this.thrown = [this.signal.reason];
    this.thrown = this.source.$abort() ?? this.thrown;
    this.source.$work?.forEach((work) => work.noteAbort(this.signal));
    this.$wake();
  };

  constructor(
    source: AsyncSource<T>,
    readonly signal: AbortSignal,
  ) {
    super("withSignal", source);
    checkSignal(this, signal);
  }

  /** @internal */
  $step(): Poll<T> {
    this.check();
    if (!this.listening) {
      this.listening = true;
      this.signal.addEventListener("abort", this.onAbort);
      this.$addDeadline(
        deadlineOf(this.signal, (work) => this.$gate ?? work.noteAbort(this.signal)),
      );
    }
    if (this.turns.isOverdue()) return this.$wait();
    const item = pullUnchecked(this.source);
    // A callback upstream may have aborted, and what has come since may be cut short.
    if (this.thrown && !isSignal(item)) this.$drop?.(item);
    this.check();
    if (item === END) return noteEnd(this.source, this);
    return item === WAIT ? this.$wait() : item;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.turns.stop();
    if (this.listening) this.signal.removeEventListener("abort", this.onAbort);
    return this.$lastingSources();
  }

  /** @internal */
  override $lender(): Lender<T> | undefined {
    return this.source.$lender();
  }

  private check(): void {
    if (!this.signal.aborted || this.$closed) return;
    if (!this.thrown) this.onAbort();
    throw this.thrown![0];
  }
}
