import { Queue } from "../../collections/queue.js";
import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import {
  checkBoolean,
  checkFunction,
  checkNumber,
  checkObject,
  SIZE,
} from "../../contract/checks.js";
import { END } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { AsyncAdapter } from "../core/adapter.js";
import { type Poll, WAIT, type Wait } from "../core/pending.js";

/** Options of {@link AsyncIter.mapConcurrent}. */
export interface ConcurrencyOptions {
  /** The most items in hand at once, running or finished and not yet yielded. */
  concurrency: number;
  /**
   * Whether results keep the order of the input. If not, they come as they finish. Default `true`.
   */
  ordered?: boolean;
}

interface Task<U> {
  result: U | Wait;
}

export class MapConcurrentIter<T, U> extends AsyncAdapter<T, U> {
  /**
   * The tasks in the order to yield them: each joins as it starts if ordered, else as it finishes.
   */
  private readonly output = new Queue<Task<U>>();
  private readonly running = new Set<AbortController>();
  private inHand = 0;
  private input: "unread" | "open" | "closing" | "closed" = "unread";
  private thrown: [error: unknown] | undefined;
  private readonly concurrency: number;
  private readonly ordered: boolean;

  constructor(
    source: AsyncSource<T>,
    private readonly fn: (value: T, signal: AbortSignal) => Awaitable<U>,
    options: ConcurrencyOptions,
  ) {
    super("mapConcurrent", source);
    checkFunction(this, "mapConcurrent", "fn", fn);
    const { concurrency, ordered = true } = checkObject(this, "mapConcurrent", "options", options);
    this.concurrency = checkNumber(this, "mapConcurrent", "concurrency", concurrency, SIZE);
    this.ordered = checkBoolean(this, "mapConcurrent", "ordered", ordered);
  }

  /** @internal */
  $step(): Poll<U> {
    if (this.input === "unread") this.input = "open";
    this.fill();
    if (this.output.size > 0 && this.output.at(0).result !== WAIT) {
      this.inHand--;
      return this.output.shift().result;
    }
    if (this.thrown) throw this.thrown[0];
    return this.input === "closed" && this.inHand === 0 ? END : WAIT;
  }

  /** @internal */
  override $wake(): void {
    this.fill();
    super.$wake();
  }

  /** @internal */
  override $release(): unknown {
    this.output.clear();
    this.abort();
    return super.$release();
  }

  private fill(): void {
    try {
      while (this.input === "open" && this.inHand < this.concurrency && !this.thrown) {
        // The raw pull, so that a failure counts from when it happens, not from after the cleanup.
        const item = this.source.$pull();
        if (item === WAIT) return;
        if (item === END || this.$closed) this.input = "closing";
        else this.start(item);
      }
      if (this.input === "closing" && this.source.$finish() === END) this.input = "closed";
    } catch (error) {
      this.fail(error);
    }
  }

  private start(item: T): void {
    const { fn } = this;
    const task: Task<U> = { result: WAIT };
    const controller = new AbortController();
    const finish = (result: U): void => {
      this.running.delete(controller);
      // What an aborted callback returns may be cut short.
      if (controller.signal.aborted) return;
      task.result = result;
      if (!this.ordered) this.output.push(task);
    };
    this.inHand++;
    this.running.add(controller);
    if (this.ordered) this.output.push(task);

    const result = fn(item, controller.signal);
    if (!isThenable(result)) return finish(result);
    void Promise.resolve(result)
      .then(finish, (error) => this.fail(error))
      .then(() => this.$wake());
  }

  private fail(error: unknown): void {
    this.thrown ??= [error];
    this.abort();
  }

  private abort(): void {
    for (const controller of this.running) controller.abort();
    this.running.clear();
  }
}
