import { Queue } from "../../collections/queue.js";
import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import {
  checkBoolean,
  checkFunction,
  checkNumber,
  checkObject,
  SIZE,
} from "../../contract/checks.js";
import { END, type Poll, WAIT, type Wait } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { Sources } from "../core/protocol.js";
import { ReadAhead } from "../core/read-ahead.js";

/** Options of {@link AsyncIter.mapConcurrent}. */
export interface ConcurrencyOptions {
  /** The most items in hand at once, running or finished and not yet yielded. */
  concurrency: number;
  /**
   * Whether results keep the order of the input. If not, they come as they finish. Default `true`.
   */
  ordered?: boolean;
}

interface Job<U> {
  result: U | Wait;
}

export class MapConcurrentIter<T, U> extends AsyncAdapter<T, U> {
  /**
   * The jobs in the order to yield them: each joins as it starts if ordered, else as it finishes.
   */
  private readonly output = new Queue<Job<U>>();
  private readonly running = new Set<AbortController>();
  private inHand = 0;
  private readonly input = new ReadAhead(this, this.source, {
    hasRoom: () => this.inHand < this.concurrency && !this.thrown,
    put: (item) => this.start(item),
    ended: (thrown) => thrown && this.fail(thrown[0]),
  });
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
    this.input.fill();
    if (this.output.size > 0 && this.output.at(0).result !== WAIT) {
      this.inHand--;
      return this.output.shift().result;
    }
    if (this.thrown) throw this.thrown[0];
    return this.input.over && this.inHand === 0 ? END : this.$wait();
  }

  /** @internal */
  override $interrupt(): Sources {
    this.output.clear();
    this.abort();
    return super.$interrupt();
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.input.$close();
  }

  private start(item: T): void {
    const { fn } = this;
    const job: Job<U> = { result: WAIT };
    const controller = new AbortController();
    const finish = (result: U): void => {
      this.running.delete(controller);
      // What an aborted callback returns may be cut short.
      if (controller.signal.aborted) return;
      job.result = result;
      if (!this.ordered) this.output.push(job);
    };
    this.inHand++;
    this.running.add(controller);
    if (this.ordered) this.output.push(job);

    const result = fn(item, controller.signal);
    if (!isThenable(result)) return finish(result);
    void Promise.resolve(result)
      .then(finish, (error) => this.fail(error))
      .then(() => this.$wake());
  }

  private fail(error: unknown): void {
    this.thrown ??= [error];
    this.abort();
    this.source.$startClosing();
  }

  private abort(): void {
    for (const controller of this.running) controller.abort();
    this.running.clear();
  }
}
