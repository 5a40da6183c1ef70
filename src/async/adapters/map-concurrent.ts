import { Queue } from "../../collections/queue.js";
import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import {
  checkBoolean,
  checkFunction,
  checkNumber,
  checkObject,
  LIMIT,
  SIZE,
} from "../../contract/checks.js";
import { END, type Poll, type Wait, WAIT } from "../../contract/signals.js";
import { isThenable, onceKnown } from "../../contract/thenable.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { Sources } from "../core/protocol.js";
import { ReadAhead } from "../core/read-ahead.js";
import { type Call, Work } from "../core/work.js";

/** Options of {@link AsyncIter.mapConcurrent}. */
export interface ConcurrencyOptions {
  /** The most callbacks that run at once. A finished result keeps its place until it is yielded, unless there is a `buffer`. */
  concurrency: number;
  /** How many more finished results may wait for their turn, so that one slow item does not hold up the rest. Default 0. */
  buffer?: number;
  /**
   * Whether results keep the order of the input. If not, they come as they finish. Default `true`.
   */
  ordered?: boolean;
}

/** A list of parameters that is one name, or one flat pattern. */
const ONE_PARAMETER = /^[\w\s$]*(=>|\(\s*([\w$]*|[{[][\w\s$,:]*[}\]])\s*\))/;

/** A signal costs several times as much as all else for an item, so none is made for a function that surely ignores it. */
function canSeeSecondArgument(fn: unknown): boolean {
  const text = Function.prototype.toString.call(fn);
  return !ONE_PARAMETER.test(text) || /\b(arguments|eval)\b|\[native code\]/.test(text);
}

interface Job<U> extends Call {
  result: U | Wait;
  /** Whether its outcome no longer counts. */
  isDropped: boolean;
  readonly controller: AbortController | undefined;
}

export class MapConcurrentIter<T, U> extends AsyncAdapter<T, U> {
  /** The jobs in the order to yield them: each joins as it starts if ordered, else as it finishes. */
  private readonly output = new Queue<Job<U>>();
  private readonly work = new Work<Job<U>>(this);
  /** The jobs that count, and are running or not yet yielded. */
  private inHand = 0;
  private readonly input = new ReadAhead(this, this.source, {
    hasRoom: () =>
      this.work.running.length < this.concurrency &&
      this.inHand < this.concurrency + this.buffer &&
      !this.thrown,
    put: (item) => this.start(item),
  });
  /** The error of a callback. It comes before that of the source, as its item did. */
  private thrown: [error: unknown] | undefined;
  private readonly concurrency: number;
  private readonly wantsSignal: boolean;
  private readonly buffer: number;
  private readonly ordered: boolean;

  constructor(
    source: AsyncSource<T>,
    private readonly fn: (value: T, signal: AbortSignal) => Awaitable<U>,
    options: ConcurrencyOptions,
  ) {
    super("mapConcurrent", source);
    this.wantsSignal = canSeeSecondArgument(checkFunction(this, "mapConcurrent", "fn", fn));
    const {
      concurrency,
      buffer = 0,
      ordered = true,
    } = checkObject(this, "mapConcurrent", "options", options);
    this.concurrency = checkNumber(this, "mapConcurrent", "concurrency", concurrency, SIZE);
    this.ordered = checkBoolean(this, "mapConcurrent", "ordered", ordered);
    this.buffer = checkNumber(this, "mapConcurrent", "buffer", buffer, LIMIT);
  }

  /** @internal */
  $step(): Poll<U> {
    this.input.fill();
    if (this.output.size > 0 && this.output.at(0).result !== WAIT) {
      this.inHand--;
      return this.output.shift().result;
    }
    if (this.inHand > 0) return this.$wait();
    if (this.thrown) throw this.thrown[0];
    this.input.rethrow();
    return this.input.over ? END : this.$wait();
  }

  /** @internal */
  override $interrupt(): Sources {
    const jobs = [...this.output.toArray(), ...this.work.running];
    this.output.clear();
    this.work.stop();
    this.cancel(jobs);
    return this.$lastingSources();
  }

  /** @internal */
  override $cleanUp(): unknown {
    return onceKnown(this.work.settled(), () => this.input.$close());
  }

  private start(item: T): void {
    const { fn } = this;
    const controller = this.wantsSignal ? new AbortController() : undefined;
    const job: Job<U> = { index: -1, result: WAIT, isDropped: false, controller };
    this.inHand++;
    this.work.start(job);
    if (this.ordered) this.output.push(job);

    let result: Awaitable<U>;
    try {
      result = fn(item, controller?.signal as AbortSignal);
    } catch (error) {
      return this.fail(job, error);
    }
    if (!isThenable(result)) return this.finish(job, result);
    void Promise.resolve(result).then(
      (value) => {
        this.finish(job, value);
        // A finished job has made room only if its result can wait elsewhere.
        if (this.buffer > 0) this.input.fill();
        this.$wake();
      },
      (error) => this.fail(job, error),
    );
  }

  private finish(job: Job<U>, result: U): void {
    this.work.finish(job);
    // What an aborted callback returns may be cut short.
    if (job.isDropped) return this.$drop?.(result);
    job.result = result;
    if (!this.ordered) this.output.push(job);
  }

  /** Drops `job` and those whose results would come after it. If an earlier one fails too, its error takes over. */
  private fail(job: Job<U>, error: unknown): void {
    this.work.finish(job);
    if (job.isDropped) return;
    this.thrown = [error];
    const later = this.ordered ? [] : [job, ...this.work.running];
    while (this.ordered && later.at(-1) !== job) later.push(this.output.pop());
    this.cancel(later);
    this.source.$startClosing();
    this.$wake();
  }

  private cancel(jobs: Job<U>[]): void {
    for (const job of jobs) {
      if (job.isDropped) continue;
      job.isDropped = true;
      this.inHand--;
      if (job.result !== WAIT) this.$drop?.(job.result);
      else if (job.index >= 0) job.controller?.abort();
    }
  }
}
