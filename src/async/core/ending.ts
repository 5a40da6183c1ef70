import { throwFailures } from "../../contract/closing.js";
import { MAX_NESTING } from "../../contract/depth.js";
import { END, type End } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import type { Cleanup } from "./closing.js";
import { currentTask } from "./task.js";

let nesting = 0;

/** The cleanup of one iterator, and the errors that somebody has yet to be told of. */
export class Ending {
  /** Set while the cleanup runs. It never rejects. */
  running: Promise<void> | undefined;
  /** Whether `close()` has come, so that a reader need not wait for the cleanup. */
  claimed = false;
  /** What the last pull threw. */
  thrown: [error: unknown] | undefined;
  /** The cleanups that have failed, here or on the way to {@link thrown}, and not been reported. */
  private failures: unknown[] = [];

  /** Runs `stage.$release()`, on a fresh stack if it is deep inside others. */
  start(stage: { $release(): unknown; $wake(): void }): void {
    const fail = (failure: unknown): void => void this.failures.push(failure);
    try {
      const released =
        ++nesting > MAX_NESTING ? Promise.resolve().then(() => stage.$release()) : stage.$release();
      if (!isThenable(released)) return;
      const settle = (): void => {
        this.running = undefined;
        stage.$wake();
      };
      this.running = Promise.resolve(released).then(settle, (failure) => (fail(failure), settle()));
    } catch (failure) {
      fail(failure);
    } finally {
      nesting--;
    }
  }

  /** Keeps what a pull threw, for after the cleanup. */
  hold(error: unknown): void {
    this.thrown = [error];
    this.failures.unshift(...currentTask()!.coveredBy(error));
  }

  /** For a closer: waits for the cleanup, and throws its failures if nobody else has. */
  claim(): Cleanup {
    this.claimed = true;
    const report = (): void => throwFailures([...new Set(this.failures.splice(0))]);
    return this.running ? this.running.then(report) : report();
  }

  /** For a reader, after the cleanup: throws the first error, once (law 7). */
  deliver(): End {
    const { thrown } = this;
    if (!thrown && this.failures.length === 0) return END;
    const failures = this.failures.splice(0);
    const [first] = thrown ?? failures;
    this.thrown = undefined;
    for (const failure of failures) currentTask()!.cover(first, failure);
    throw first;
  }
}
