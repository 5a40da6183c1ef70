import { type Wait, WAIT } from "../../contract/signals.js";
import { Closing } from "./closing.js";

/** The task whose poll is on the stack. */
let running: Task | undefined;

export const currentTask = (): Task | undefined => running;

/**
 * A reader of a pipeline: a consumer, one call of `next()`, or a stage that reads ahead. Its work
 * polls until it is told to wait, and is run again when it is woken.
 *
 * The work always runs in the async context that started it, as the body of a `for await` would,
 * whoever wakes it. Only a promise's reaction keeps a context, so a task that waits leaves one ready.
 */
export class Task {
  /** Under a timeout: the cleanups that this task, or one that reads ahead for it, has been told to wait for. */
  awaitedCleanups: Set<Closing> | undefined;
  private resume: (() => void) | undefined;
  /** The latest error that passed through, and the cleanup failures that it stands for. */
  private covering: [error: unknown, failures: Set<unknown>] | undefined;

  constructor(private work: (() => void) | undefined) {}

  get finished(): boolean {
    return this.work === undefined;
  }

  /** Does the work now. Call it only from the task's own context. */
  run(): void {
    const outer = running;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    running = this;
    try {
      this.work?.();
    } finally {
      running = outer;
    }
  }

  /** Gets ready to be woken. */
  park(): void {
    if (this.resume !== undefined) return;
    void new Promise<void>((resume) => (this.resume = resume)).then(() => {
      this.resume = undefined;
      this.run();
    });
  }

  /** Does the work in a microtask, if it has parked. It is safe to call from anywhere. */
  wake(): void {
    this.resume?.();
  }

  finish(): void {
    this.work = undefined;
  }

  /** Notes that `error` is about to be thrown as, or in place of, the `failure` of a cleanup. */
  cover(error: unknown, failure: unknown): void {
    this.covering = [error, this.coveredBy(error).add(failure)];
  }

  /** The cleanup failures that would be lost if `error` never reached the user. */
  coveredBy(error: unknown): Set<unknown> {
    return this.covering && Object.is(this.covering[0], error) ? this.covering[1] : new Set();
  }
}

/** The tasks that were told to wait at one place. */
export class Waiters {
  private tasks: Task[] = [];
  private sweepAt = 8;

  /** Enlists the running task. */
  $wait(): Wait {
    const task = running!;
    task.park();
    if (this.tasks.length >= this.sweepAt) {
      this.tasks = [...new Set(this.tasks)].filter((each) => !each.finished);
      this.sweepAt = 2 * this.tasks.length + 8;
    }
    const { tasks } = this;
    if (tasks.length === 0 || tasks[tasks.length - 1] !== task) tasks.push(task);
    return WAIT;
  }

  /**
   * Wakes them all. The reaction to a promise that `starter` waited for is in its context already,
   * so that one task runs at once, which saves a tick.
   */
  $wake(starter?: Task): void {
    const { tasks } = this;
    if (tasks.length === 0) return;
    if (tasks.length === 1 && tasks[0] === starter) return tasks.pop()!.run();
    this.tasks = [];
    for (const task of tasks) task.wake();
  }
}
