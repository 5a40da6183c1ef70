import { throwFailures } from "../../contract/closing.js";
import { canCloseAfter } from "../../contract/depth.js";
import { pull } from "../../contract/fate.js";
import { END, WAIT } from "../../contract/signals.js";
import { type MaybeRunning, closeTogether } from "./close.js";
import type { AsyncProtocol } from "./protocol.js";
import { currentTask, Task } from "./task.js";

/** What a stage that reads ahead does with its source's items. */
export interface Intake<T> {
  hasRoom(): boolean;
  put(item: T): void;
  /** Whether the source counts as ended only once it is cleaned up. Otherwise `$close` waits for that. */
  readonly awaitsCleanup?: true;
  /** Called once, at the end of the source or as soon as it throws. */
  ended?(thrown?: [error: unknown]): void;
}

/** Reads a source in the background, on behalf of `host`, and wakes that when something comes. */
export class ReadAhead<T> {
  /** Whether the source has ended or thrown. */
  over = false;
  private thrown: [error: unknown] | undefined;
  /** The failed cleanups behind {@link thrown}. They count even if the reader never gets that far. */
  private failures: unknown[] = [];
  readonly task = new Task(() => this.read());

  constructor(
    private readonly host: AsyncProtocol<unknown>,
    private readonly source: AsyncProtocol<T>,
    private readonly intake: Intake<T>,
  ) {}

  /** Reads as far as there is room, now and as items come. */
  fill(): void {
    this.task.awaitedCleanups ??= currentTask()?.awaitedCleanups;
    this.task.run();
  }

  /** Throws what the source threw, if it did. */
  rethrow(): void {
    if (this.thrown === undefined) return;
    for (const failure of this.failures) currentTask()!.cover(this.thrown[0], failure);
    throw this.thrown[0];
  }

  /** Closes the source, and reports every cleanup that failed on the way. */
  $close(): MaybeRunning {
    this.task.finish();
    if (this.failures.length === 0) return this.source.$close();
    const report = (...more: unknown[]): void =>
      throwFailures([...new Set([...this.failures, ...more])]);
    return closeTogether([this.source]).then(() => report(), report);
  }

  private read(): void {
    const { host, source, intake } = this;
    try {
      while (!this.over && !host.$closed && intake.hasRoom()) {
        // The raw pull, so that a failure counts from when it happens, not from after the cleanup.
        const item = pull(source, host);
        if (item === END && source.$pollClosing() === WAIT && intake.awaitsCleanup) return;
        if (item === WAIT || host.$closed) return;
        if (item === END) return this.end();
        intake.put(item);
        host.$wake();
      }
    } catch (error) {
      if (canCloseAfter(error)) source.$startClosing();
      this.failures = [...this.task.coveredBy(error)];
      this.end([error]);
    }
  }

  private end(thrown?: [error: unknown]): void {
    this.over = true;
    this.thrown = thrown;
    this.intake.ended?.(thrown);
    this.host.$wake();
  }
}
