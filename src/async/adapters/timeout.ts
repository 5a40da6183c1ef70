import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber } from "../../contract/checks.js";
import { ignore } from "../../contract/closing.js";
import { END, type Poll, type Wait, WAIT } from "../../contract/signals.js";
import { DELAY, LONGEST_DELAY } from "../core/abort.js";
import { AsyncAdapter } from "../core/adapter.js";
import { Closing } from "../core/closing.js";
import { type Deadline, deadlineFrom } from "../core/deadline.js";
import type { Lender, Sources } from "../core/protocol.js";
import { ReadAhead } from "../core/read-ahead.js";
import { nextTurn } from "../core/turn.js";

/** How many times one read may be given more time, because it was only waiting for a cleanup. */
const EXTENSIONS = 2;

/** Each read has a task of its own, so that its time does not depend on when the reader looks again. */
export class TimeoutIter<T> extends AsyncAdapter<T, T> {
  /** @internal */
  override readonly $givesAll = true;
  private item: T | Wait = WAIT;
  private reading = false;
  private cancelTimer = ignore;
  private thrown: [error: unknown] | undefined;
  private readonly awaitedCleanups = new Set<Closing>();
  private readonly input = new ReadAhead(this, this.source, {
    hasRoom: () => this.reading,
    put: (item) => {
      this.item = item;
      this.endRead();
    },
    ended: () => {
      this.endRead();
      if (this.ms < Infinity) this.source.$closing?.limitTo(this.ms);
    },
  });
  private readonly ms: number;
  /** Bounds a reader's wait for the cleanup upstream, from when that begins. */
  private limitCleanup: ((deadline: Deadline) => void) | undefined;

  constructor(source: AsyncSource<T>, ms: number) {
    super("timeout", source);
    this.ms = checkNumber(this, "timeout", "ms", ms, DELAY);
    if (ms === Infinity) return;
    this.input.task.awaitedCleanups = this.awaitedCleanups;
    this.$addDeadline(deadlineFrom(new Promise((resolve) => (this.limitCleanup = resolve))));
  }

  /** @internal */
  $step(): Poll<T> {
    const { input } = this;
    if (this.thrown) throw this.thrown[0];
    if (this.item === WAIT && !this.reading && !input.over) this.startRead();
    const { item } = this;
    this.item = WAIT;
    if (item !== WAIT) return item;
    input.rethrow();
    return input.over ? END : this.$wait();
  }

  /** @internal */
  override $interrupt(): Sources {
    this.endRead();
    this.$lender();
    return this.$lastingSources();
  }

  // What it holds itself goes back first.
  /** @internal */
  override $lender(): Lender<T> | undefined {
    const lender = this.source.$lender();
    if (lender && this.item !== WAIT) {
      lender.takeBack(this.item);
      this.item = WAIT;
    }
    return lender;
  }

  /** @internal */
  override $cleanUp(): unknown {
    if (!this.thrown) this.limitCleanup?.(this.$closing!.overrun(this.ms, performance.now()));
    return this.input.$close();
  }

  private startRead(): void {
    this.reading = true;
    this.input.fill();
    if (this.reading && this.ms < Infinity) this.startTimer(this.ms, EXTENSIONS);
  }

  // Timers run before I/O, so in a process that was busy, a reply that came in time is still unseen. It gets one turn.
  private startTimer(ms: number, extensions: number): void {
    const timer = setTimeout(
      () => (this.cancelTimer = nextTurn(() => this.expire(extensions))),
      ms,
    );
    this.cancelTimer = () => clearTimeout(timer);
  }

  private expire(extensions: number): void {
    const { ms, awaitedCleanups } = this;
    if (awaitedCleanups.size > 0 && extensions > 0) {
      // A source has ended or failed, and so has not timed out. The read goes on after its cleanup, or without that.
      let wait = 0;
      for (const closing of awaitedCleanups) {
        closing.limitTo(ms);
        wait = Math.max(wait, closing.began + ms - performance.now());
      }
      awaitedCleanups.clear();
      return this.startTimer(Math.min(wait + ms, LONGEST_DELAY), extensions - 1);
    }
    this.endRead();
    const error = new Error(`timeout: no item came within ${ms} ms`);
    this.thrown = this.source.$abort() ?? [Object.assign(error, { name: "TimeoutError" })];
    this.source.$work?.forEach((work) => work.giveUp());
    this.$wake();
  }

  private endRead(): void {
    this.reading = false;
    this.cancelTimer();
  }
}
