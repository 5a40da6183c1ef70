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
import { isThenable } from "../../contract/thenable.js";
import { AsyncAdapter } from "../core/adapter.js";
import { Gate } from "../core/gate.js";
import type { Sources } from "../core/protocol.js";
import { ReadAhead } from "../core/read-ahead.js";

/** Options of {@link AsyncIter.mapConcurrent}. */
export interface ConcurrencyOptions {
  /** The most callbacks that run at once. A finished result keeps its place until it is yielded, unless there is a `buffer`. */
  concurrency: number;
  /** How many more finished results may wait for their turn, so that one slow item does not hold up the rest. Default 0. */
  buffer?: number;
  /** Whether the cleanups upstream and downstream wait until the callbacks have settled. Default `false`. */
  waitOnClose?: boolean;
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

interface Job<U> {
  result: U | Wait;
  readonly controller: AbortController | undefined;
}

export class MapConcurrentIter<T, U> extends AsyncAdapter<T, U> {
  /**
   * The jobs in the order to yield them: each joins as it starts if ordered, else as it finishes.
   */
  private readonly output = new Queue<Job<U>>();
  private readonly controllers = new Set<AbortController>();
  private running = 0;
  /** The jobs that are running, or finished and not yet yielded. */
  private inHand = 0;
  private readonly gate: Gate | undefined;
  private readonly input = new ReadAhead(this, this.source, {
    hasRoom: () =>
      this.running < this.concurrency &&
      this.inHand < this.concurrency + this.buffer &&
      !this.thrown,
    put: (item) => this.start(item),
    ended: (thrown) => thrown && this.fail(thrown[0]),
  });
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
      waitOnClose = false,
    } = checkObject(this, "mapConcurrent", "options", options);
    this.concurrency = checkNumber(this, "mapConcurrent", "concurrency", concurrency, SIZE);
    this.ordered = checkBoolean(this, "mapConcurrent", "ordered", ordered);
    this.buffer = checkNumber(this, "mapConcurrent", "buffer", buffer, LIMIT);
    if (checkBoolean(this, "mapConcurrent", "waitOnClose", waitOnClose)) {
      this.gate = new Gate();
      this.source.$closeBehind(this.gate);
    }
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
    for (const { result } of this.output.toArray()) this.$drop?.(result);
    this.output.clear();
    this.abort();
    return this.$lastingSources();
  }

  /** @internal */
  override $cleanUp(): unknown {
    const { gate, input } = this;
    gate?.request();
    return gate ? gate.opened.then(() => input.$close()) : input.$close();
  }

  private start(item: T): void {
    const { fn } = this;
    const controller = this.wantsSignal ? new AbortController() : undefined;
    const job: Job<U> = { result: WAIT, controller };
    this.inHand++;
    this.running++;
    if (controller) this.controllers.add(controller);
    if (this.ordered) this.output.push(job);

    const result = fn(item, controller?.signal as AbortSignal);
    if (!isThenable(result)) return this.finish(job, result);
    const settled = Promise.resolve(result).then((value) => {
      this.finish(job, value);
      this.goOn();
    }, this.onRejection);
    this.gate?.waitFor(settled);
  }

  private finish(job: Job<U>, result: U): void {
    this.running--;
    if (job.controller) this.controllers.delete(job.controller);
    // What an aborted callback returns may be cut short.
    if (this.thrown || this.$closed) return this.$drop?.(result);
    job.result = result;
    if (!this.ordered) this.output.push(job);
  }

  private readonly onRejection = (error: unknown): void => {
    this.fail(error);
    this.$wake();
  };

  private goOn(): void {
    // A finished job has made room only if its result can wait elsewhere.
    if (this.buffer > 0) this.input.fill();
    this.$wake();
  }

  private fail(error: unknown): void {
    this.thrown ??= [error];
    this.abort();
    this.source.$startClosing();
  }

  private abort(): void {
    for (const controller of this.controllers) controller.abort();
    this.controllers.clear();
  }
}
