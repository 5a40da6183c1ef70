import { ignore, throwFailures } from "../../contract/closing.js";
import { MAX_NESTING } from "../../contract/depth.js";
import { type End, END } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { abandon, type MaybeRunning } from "./close.js";
import { type Deadline, deadlineIn, waitUntil } from "./deadline.js";
import { AsyncProtocol } from "./protocol.js";
import { currentTask } from "./task.js";
import { settledBelow } from "./work.js";

let nesting = 0;

/** The cleanup of one iterator, and the errors that somebody has yet to be told of. */
export class Closing {
  hasStarted = false;
  /** When the cleanup began, if it did not finish at once. */
  began = 0;
  /** What the last pull threw, until a reader has been given it. */
  thrown: [error: unknown] | undefined;
  private hasThrown = false;
  /** Set while the cleanup runs. It never rejects. */
  private running: Promise<void> | undefined;
  /**
   * Which outcomes a reader is given only after the cleanup. Once `close()` has come, it gets `END` at once. Once a deadline has
   * passed, or if a gate holds the cleanup back, it gets an error at once too.
   */
  private delays: "any outcome" | "an error" | "nothing" = "any outcome";
  private isOverdue = false;
  private isWatched = false;
  /** The cleanups that have failed, here or on the way to {@link thrown}, and not been reported. */
  private failures: unknown[] = [];

  constructor(private readonly stage: AsyncProtocol<unknown>) {
    if (stage.$gate) this.delays = "nothing";
  }

  /** Runs the stage's `$cleanUp`, once: after the callbacks downstream, and on a fresh stack if it is deep inside others. */
  start(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    const { stage } = this;
    const turn = settledBelow(stage) ?? (nesting >= MAX_NESTING && Promise.resolve());
    nesting++;
    try {
      const result = turn ? turn.then(() => stage.$cleanUp()) : stage.$cleanUp();
      if (!isThenable(result)) return;
      const settle = (): void => {
        this.running = undefined;
        stage.$wake();
      };
      this.began = performance.now();
      this.running = Promise.resolve(result).then(settle, (failure) => {
        this.fail(failure);
        settle();
      });
    } catch (failure) {
      this.fail(failure);
    } finally {
      nesting--;
    }
  }

  /** Keeps what a pull threw, for after the cleanup. */
  keepError(error: unknown): void {
    this.thrown = [error];
    this.hasThrown = true;
    this.failures.unshift(...currentTask()!.coveredBy(error));
  }

  /** Whether the reader that is polling has to wait for the cleanup. If so, it waits no longer than the stage's deadlines. */
  holdsUpReader(): boolean {
    const { running, delays, stage } = this;
    if (!running || delays === "nothing" || (delays === "an error" && !this.thrown)) return false;
    if (!this.isWatched && stage.$deadlines) this.watch(stage.$deadlines);
    this.isWatched = true;
    const awaited = currentTask()!.awaitedCleanups;
    if (awaited && !awaited.has(this)) {
      awaited.add(this);
      void running.then(() => awaited.delete(this));
    }
    return true;
  }

  /** Has no reader, here or downstream, wait for this cleanup once it has taken `ms`. */
  limitTo(ms: number): void {
    if (!this.running || this.delays === "nothing") return;
    const overrun = this.overrun(ms, this.began);
    this.stage.$addDeadline(overrun);
    if (this.isWatched) this.watch([overrun]);
  }

  /** The deadline that passes if this cleanup is still running `ms` after `from`. */
  overrun(ms: number, from: number): Deadline {
    return (expire) =>
      this.running ? deadlineIn(ms, from)(() => this.running && expire()) : ignore;
  }

  /** For a reader, after the cleanup: gives `END`, or throws the first error, once. */
  endOrThrow(): End {
    const { thrown } = this;
    if (!thrown && (this.delays !== "any outcome" || this.failures.length === 0)) return END;
    const failures = this.failures.splice(0);
    const [first] = thrown ?? failures;
    this.thrown = undefined;
    for (const failure of failures) currentTask()!.cover(first, failure);
    throw first;
  }

  /** For a closer: waits for the cleanup, and throws its failures if nobody else has. */
  waitAndReport(): MaybeRunning {
    if (this.delays === "any outcome") this.delays = "an error";
    return this.running ? this.running.then(() => this.report()) : this.report();
  }

  private report(): void {
    if (this.failures.length > 0) throwFailures([...new Set(this.failures.splice(0))]);
  }

  private watch(deadlines: Iterable<Deadline>): void {
    void waitUntil(this.running!, deadlines, this.stage.$work).then((isInTime) => {
      if (isInTime) return;
      this.isOverdue = true;
      this.delays = "nothing";
      this.stage.$wake();
    });
  }

  private fail(failure: unknown): void {
    if (!this.isOverdue) this.failures.push(failure);
    // An error that went ahead stands for the failure. After a clean end, nobody is left to tell.
    else if (!this.hasThrown) abandon(Promise.reject(failure));
  }
}
