import { ignore, throwFailures } from "../../contract/closing.js";
import { MAX_NESTING } from "../../contract/depth.js";
import { END, type End } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { type MaybeRunning, waitAtMost } from "./close.js";
import { currentTask } from "./task.js";

let nesting = 0;

/** The cleanup of one iterator, and the errors that somebody has yet to be told of. */
export class Closing {
  /** Set while the cleanup runs. It never rejects. */
  private running: Promise<void> | undefined;
  /** Whether a reader has to wait for the cleanup even to be given `END`. Not once `close()` has come. */
  private isAwaited = true;
  /** What the last pull threw. */
  private thrown: [error: unknown] | undefined;
  /** Set when an error has waited for the cleanup until the deadline. */
  private isOverdue = false;
  private wake = ignore;
  /** The cleanups that have failed, here or on the way to {@link thrown}, and not been reported. */
  private failures: unknown[] = [];

  constructor(private readonly deadline?: number) {}

  get holdsUpReader(): boolean {
    return this.running !== undefined && (this.thrown ? !this.isOverdue : this.isAwaited);
  }

  /** Runs `stage.$cleanUp()`, on a fresh stack if it is deep inside others. */
  start(stage: { $cleanUp(): unknown; $wake(): void }): void {
    const fail = (failure: unknown): void => {
      // The error that went ahead stands for this.
      if (!this.isOverdue) this.failures.push(failure);
    };
    try {
      const released =
        ++nesting > MAX_NESTING ? Promise.resolve().then(() => stage.$cleanUp()) : stage.$cleanUp();
      if (!isThenable(released)) return;
      this.wake = () => stage.$wake();
      const settle = (): void => {
        this.running = undefined;
        this.wake();
      };
      this.running = Promise.resolve(released).then(settle, (failure) => {
        fail(failure);
        settle();
      });
    } catch (failure) {
      fail(failure);
    } finally {
      nesting--;
    }
  }

  /** Keeps what a pull threw, for after the cleanup. */
  keepError(error: unknown): void {
    this.thrown = [error];
    this.failures.unshift(...currentTask()!.coveredBy(error));
    if (this.deadline === undefined) return;
    void this.waitUntilDeadline().then(() => {
      this.isOverdue = this.running !== undefined;
      this.isAwaited &&= !this.isOverdue;
      this.wake();
    });
  }

  /** Waits for the cleanup, but not past the deadline. */
  private async waitUntilDeadline(): Promise<void> {
    const { running, deadline } = this;
    if (running === undefined || deadline === undefined) return running;
    await waitAtMost(running, deadline - performance.now());
  }

  /** For a closer: waits for the cleanup, and throws its failures if nobody else has. */
  waitAndReport(): MaybeRunning {
    this.isAwaited = false;
    return this.running ? this.running.then(() => this.report()) : this.report();
  }

  private report(): void {
    if (this.failures.length > 0) throwFailures([...new Set(this.failures.splice(0))]);
  }

  /** For a reader, after the cleanup: throws the first error, once. */
  endOrThrow(): End {
    const { thrown } = this;
    if (!thrown && (!this.isAwaited || this.failures.length === 0)) return END;
    const failures = this.failures.splice(0);
    const [first] = thrown ?? failures;
    this.thrown = undefined;
    for (const failure of failures) currentTask()!.cover(first, failure);
    throw first;
  }
}
