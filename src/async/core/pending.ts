import type { Awaitable } from "../../contract/async-types.js";
import type { Wait } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { currentTask, type Task, type Waiters } from "./task.js";

/** Turns one promise at a time into something to poll. A plain value goes straight through. */
export class Pending<T> {
  private state: "idle" | "waiting" | "fulfilled" | "rejected" = "idle";
  private outcome: unknown;

  /** The task that started the promise, in whose context its reaction runs. */
  private starter: Task | undefined;

  constructor(private readonly place: Pick<Waiters, "$wait" | "$wake">) {}

  /** Whether nothing has been started, or its outcome has been taken. */
  get idle(): boolean {
    return this.state === "idle";
  }

  get waiting(): boolean {
    return this.state === "waiting";
  }

  start(value: Awaitable<T>): T | Wait {
    if (!isThenable(value)) return value;
    this.state = "waiting";
    // The rejection is handled here even if nobody ever takes it.
    Promise.resolve(value).then(this.fulfil, this.reject);
    this.starter = currentTask();
    return this.place.$wait();
  }

  /** The outcome of what was started: gives its value or throws its error. */
  take(): T | Wait {
    const { state, outcome } = this;
    if (state === "waiting") return this.place.$wait();
    this.state = "idle";
    this.outcome = undefined;
    if (state === "rejected") throw outcome;
    return outcome as T;
  }

  private readonly fulfil = (value: unknown): void => this.settle("fulfilled", value);
  private readonly reject = (error: unknown): void => this.settle("rejected", error);

  private settle(state: "fulfilled" | "rejected", outcome: unknown): void {
    this.state = state;
    this.outcome = outcome;
    this.place.$wake(this.starter);
  }
}
