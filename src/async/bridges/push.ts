import { Queue } from "../../collections/queue.js";
import type { Awaitable } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import { ASYNC_DISPOSE, DISPOSE } from "../../contract/symbols.js";
import { isThenable } from "../../contract/thenable.js";
import { type FromPushOptions, maxBufferOf } from "../../sync/index.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { SpinWatch } from "./spin-watch.js";

/** A producer for {@link fromPushAsync}. The items end when its promise resolves. */
export type AsyncPush<T> = (
  emit: (value: T) => Promise<boolean>,
  signal: AbortSignal,
) => Awaitable<unknown>;

const LATE = "fromPushAsync: emit after the producer returned; for events, use channel";

class FromPushAsyncIter<T> extends AsyncStage<T> {
  private readonly controller = new AbortController();
  private readonly emitted = new Queue<[value: T, resume: (more: boolean) => void]>();
  /** Resumes the `emit` whose item was delivered last. */
  private resume: ((more: boolean) => void) | undefined;
  /** It is `"detached"` if it has returned no promise and emitted nothing, as one does that only subscribes. */
  private producer: "new" | "started" | "detached" = "new";
  private running: Promise<unknown> | undefined;
  private readonly outcome = new Pending<unknown>(this);

  /** What fails the reader, once the producer has emitted too far ahead. */
  private overflow: Error | undefined;
  private readonly spin = new SpinWatch();

  constructor(
    private readonly push: AsyncPush<T>,
    private readonly maxBuffer: number,
  ) {
    super();
  }

  /** @internal */
  $step(): Poll<T> {
    const { outcome } = this;
    if (this.overflow) throw this.overflow;
    // Started in a microtask of its own, so that it cannot close this before `running` is set.
    this.running ??= this.start(Promise.resolve().then(() => this.$closed || this.produce()));
    this.resume?.(true);
    this.resume = undefined;
    if (this.emitted.size === 0) return outcome.take() === WAIT ? WAIT : END;
    const [value, resume] = this.emitted.shift();
    this.resume = resume;
    return value;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.stopProducer();
    if (!this.outcome.waiting) this.running = undefined;
    return [];
  }

  /** @internal */
  override $cleanUp(): unknown {
    if (this.producer === "new") {
      const push = this.push as Partial<AsyncDisposable & Disposable>;
      return (push[ASYNC_DISPOSE] ?? push[DISPOSE])?.call(push);
    }
    return this.running?.catch((error) => {
      // A producer may wrap the rejection that has unwound it in an error of its own.
      if (error?.name !== "AbortError" && !this.spin.hasUnwound) throw error;
    });
  }

  private stopProducer(): void {
    this.resume?.(false);
    while (this.emitted.size > 0) this.emitted.shift()[1](false);
    this.controller.abort();
  }

  private start(running: Promise<unknown>): Promise<unknown> {
    this.outcome.start(running);
    void running.then(this.spin.stop, this.spin.stop);
    return running;
  }

  private produce(): unknown {
    const { push } = this;
    this.producer = "started";
    const result = push(this.emit, this.controller.signal);
    if (!isThenable(result) && this.emitted.size === 0 && !this.$closed) this.producer = "detached";
    return result;
  }

  private readonly emit = (value: T): Promise<boolean> => {
    // Not a rejection, which a listener would ignore.
    if (this.producer === "detached") throw new TypeError(LATE);
    if (this.emitted.size >= this.maxBuffer && !this.$closed) {
      this.overflow ??= new RangeError(
        `fromPushAsync: more than maxBuffer (${this.maxBuffer}) items are unread; await each emit, or feed the producer a chunk at a time with pushThrough`,
      );
      this.stopProducer();
      this.$wake();
    }
    if (this.$closed || this.overflow)
      return this.outcome.waiting ? this.spin.answer() : Promise.resolve(false);
    return new Promise((resume) => {
      if (!this.outcome.waiting) throw new TypeError(LATE);
      this.emitted.push([value, resume]);
      this.$wake();
    });
  };
}

/**
 * Runs a producer in lock step with the reader, from the first pull. `await emit(value)` resumes at
 * the next demand, with `false` if the reader closed instead. The producer's throw reaches the
 * reader. One that does not await may be `maxBuffer` items ahead, and then fails the reader. One that ignores `false`, and
 * never lets the event loop turn, is unwound by a rejection.
 *
 * Closing aborts `signal` and waits for the producer to finish, so hand the signal to whatever else
 * it waits on.
 *
 * @example
 * ```ts
 * const squares = fromPushAsync<number>(async (emit) => {
 *   for (let n = 1; await emit(n * n); n++);
 * });
 * await squares.take(3).collect(); // => [1, 4, 9]
 * ```
 */
export function fromPushAsync<T>(push: AsyncPush<T>, options?: FromPushOptions): AsyncIter<T> {
  checkFunction(undefined, "fromPushAsync", "push", push);
  return new FromPushAsyncIter(push, maxBufferOf(undefined, "fromPushAsync", options));
}
