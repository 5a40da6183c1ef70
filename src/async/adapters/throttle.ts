import { Queue } from "../../collections/queue.js";
import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber, SIZE } from "../../contract/checks.js";
import { pull } from "../../contract/fate.js";
import { isSignal, type Poll, type Wait, WAIT } from "../../contract/signals.js";
import { PAUSE } from "../core/abort.js";
import { AsyncAdapter } from "../core/adapter.js";
import { AsyncProtocol, type Sources } from "../core/protocol.js";
import { AsyncWithSignalIter } from "./with-signal.js";

/** Whether `stage` has been closed, or aborted by a signal upstream. If not, the running task is woken when it is. */
function isCutOff(stage: AsyncProtocol<unknown>): boolean {
  stage.$wait();
  return stage.$closed || isAborted(stage);
}

function isAborted(stage: AsyncProtocol<unknown> | undefined): boolean {
  // Waiting on a stage that has closed would wake the task at once, again and again.
  if (stage === undefined || stage.$closed) return false;
  if (stage instanceof AsyncWithSignalIter) {
    stage.$wait();
    if (stage.signal.aborted) return true;
  }
  return stage.$lastingSources().some(isAborted);
}

/** A real timer is never earlier than this, in milliseconds. */
const EARLIEST = 2;

export class ThrottleIter<T> extends AsyncAdapter<T, T> {
  /** @internal */
  override readonly $givesAll = true;
  /** When each item of the last interval was given, by a clock that cannot be set. */
  private readonly given = new Queue<number>();
  /** An item that came where the error of an abort was looked for, and has to wait for its time. */
  private held: T | Wait = WAIT;
  /** How far the timers are ahead of the clock, as they are when a test mocks only them. */
  private skew = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    source: AsyncSource<T>,
    private readonly limit: number,
    private readonly intervalMs: number,
  ) {
    super("throttle", source);
    checkNumber(this, "throttle", "limit", limit, SIZE);
    checkNumber(this, "throttle", "intervalMs", intervalMs, PAUSE);
  }

  /** @internal */
  $step(): Poll<T> {
    const { given, intervalMs } = this;
    const now = this.now();
    while (given.size > 0 && given.at(0) + intervalMs <= now) given.shift();
    const isFull = given.size >= this.limit;
    if (this.held === WAIT && (!isFull || isCutOff(this.source))) {
      const item = pull(this.source, this);
      if (isSignal(item)) return item;
      this.held = item;
    }
    if (isFull) return this.wait(given.at(0) + intervalMs - now);
    // The time after the pull, because a slow source would otherwise bunch its items up.
    given.push(this.now());
    const { held } = this;
    this.held = WAIT;
    return held;
  }

  /** @internal */
  override $interrupt(): Sources {
    clearTimeout(this.timer);
    return this.$lastingSources();
  }

  private now(): number {
    return performance.now() + this.skew;
  }

  // A timer may fire a little early, so the next step looks at the clock again.
  private wait(ms: number): Wait {
    const due = this.now() + ms;
    this.timer ??= setTimeout(() => {
      const early = due - this.now();
      if (early > EARLIEST) this.skew += Math.ceil(early);
      this.timer = undefined;
      this.$wake();
    }, Math.ceil(ms));
    return this.$wait();
  }
}
