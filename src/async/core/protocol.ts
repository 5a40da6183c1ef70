import type { AsyncIterator } from "../../contract/async-types.js";
import { canCloseAfter } from "../../contract/depth.js";
import {
  END,
  type End,
  fromOption,
  isEnd,
  type Poll,
  WAIT,
  type Wait,
} from "../../contract/signals.js";
import { ASYNC_DISPOSE } from "../../contract/symbols.js";
import { None, type Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { type NativeAsyncIterator, toNativeAsync } from "../bridges/native.js";
import { type Cleanup, closeQuietly } from "./closing.js";
import { Ending } from "./ending.js";
import { Pending } from "./pending.js";
import { Requests } from "./requests.js";
import { type Task, Waiters } from "./task.js";

/** What a stage owns. */
export type Sources = readonly (AsyncProtocol<unknown> | undefined)[];

const ended = (): End => END;

/**
 * The base of `AsyncIter`: the public protocol, and the laws of closing.
 *
 * Its private `$` members mirror those of the sync side, with one more answer: `WAIT`. Stages poll
 * each other synchronously and keep their progress in fields. Promises exist only at the two ends
 * of a pipeline, so a ready item costs no tick, and `close()` has no chain of awaits to unwind.
 */
export abstract class AsyncProtocol<out T> implements AsyncIterator<T> {
  /**
   * The raw poll. A caller that gets `END` or a throw from it must close this iterator.
   *
   * @internal
   */
  $pull: () => Poll<T> = this.$step;
  /** @internal */
  $closed = false;
  /** @internal */
  protected $requests: Requests | undefined;
  /** @internal */
  private $waiters: Waiters | undefined;
  /** @internal */
  private $ending: Ending | undefined;
  /** @internal */
  private $userStep: Pending<Option<T>> | undefined;

  /**
   * Gives the next item, or `None` at the end. Overlapping calls are answered in order.
   *
   * @example
   * ```ts
   * await fromAsync(["a"]).next(); // => Some("a")
   * ```
   */
  abstract next(): Promise<Option<T>>;

  /**
   * Ends the iterator and closes its sources. A pending `next()` gives `None` at once, and the
   * promise resolves when the cleanup is done. A subclass that holds something overrides this.
   *
   * @example
   * ```ts
   * const { iter } = channel<number>();
   * const pending = iter.next();
   * await iter.close();
   * await pending; // => None
   * ```
   */
  async close(): Promise<void> {
    this.$halt();
    this.$ending ??= new Ending();
    this.$seal();
  }

  /** Closes the iterator at the end of an `await using` block. */
  async [ASYNC_DISPOSE](): Promise<void> {
    await this.$close();
  }

  /** Serves `for await`. Leaving early closes the iterator. */
  [Symbol.asyncIterator](): NativeAsyncIterator<T> {
    return toNativeAsync(this);
  }

  /**
   * Works out one item, or as much of one as it can. The default serves a user's subclass.
   *
   * @internal
   */
  $step(): Poll<T> {
    const pending = (this.$userStep ??= new Pending<Option<T>>(this));
    const step = pending.idle ? pending.start(this.next()) : pending.take();
    return step === WAIT ? WAIT : fromOption(checkOption("next", "its result", step));
  }

  /**
   * The first half of closing, which runs through the whole pipeline before any cleanup: stops this
   * stage's own work, and gives the sources that it owns. `aborted` says that a signal is the cause.
   *
   * @internal
   */
  $stop(_aborted: boolean): Sources {
    return [];
  }

  /**
   * The second half: lets go of what this holds, and may give a promise.
   *
   * @internal
   */
  $release(): unknown {
    try {
      return this.close();
    } finally {
      this.$seal();
    }
  }

  /**
   * The guarded poll: at the end or a throw it closes this iterator, and waits for that first.
   *
   * @internal
   */
  $next(): Poll<T> {
    try {
      const item = this.$pull();
      if (!isEnd(item)) return item;
    } catch (error) {
      if (!canCloseAfter(error)) throw error;
      this.$end().hold(error);
      // Whoever pulls next gets the error, even if this reader has left by then.
      this.$pull = this.$finish;
    }
    return this.$finish();
  }

  /**
   * The poll of `next()` and of a borrower. A cursor overrides it, to stay open at its end.
   *
   * @internal
   */
  $advance(): Poll<T> {
    return this.$next();
  }

  /**
   * Closes this iterator, and gives `END` once that is done.
   *
   * @internal
   */
  $finish(): End | Wait {
    const ending = this.$ending ?? this.$end();
    if (ending.claimed && !ending.thrown) return END;
    return ending.running ? (this.$waiters ??= new Waiters()).$wait() : ending.deliver();
  }

  /**
   * The source whose items this is passing on unchanged for now, which may be polled in its place.
   *
   * @internal
   */
  $delegate(): AsyncProtocol<T> | undefined {
    return undefined;
  }

  /**
   * Stops this iterator and all that it owns, in a loop, so that depth costs no stack.
   *
   * @internal
   */
  $halt(aborted = false): void {
    const stages: (AsyncProtocol<unknown> | undefined)[] = [this];
    for (const stage of stages) {
      stage?.$wake();
      if (stage === undefined || stage.$closed) continue;
      stage.$closed = true;
      stage.$pull = ended;
      for (const source of stage.$stop(aborted)) stages.push(source);
    }
  }

  /**
   * Starts to close. How that goes is kept for the first reader or closer to ask.
   *
   * @internal
   */
  $end(): Ending {
    this.$halt();
    if (this.$ending === undefined) (this.$ending = new Ending()).start(this);
    return this.$ending;
  }

  /**
   * Starts to close because of a signal or a timer.
   *
   * @internal
   */
  $abort(): void {
    this.$halt(true);
    this.$end();
  }

  /** @internal */
  $close(): Cleanup {
    return this.$end().claim();
  }

  /**
   * For a rejected argument: starts to close, and throws without waiting.
   *
   * @internal
   */
  $fail(error: unknown): never {
    closeQuietly([this]);
    throw error;
  }

  /** @internal */
  $request<R>(poll: () => R | Wait): Promise<R> {
    return (this.$requests ??= new Requests()).add(poll);
  }

  /**
   * Says `WAIT`, and has the running task woken by this stage's next `$wake` or by its closing.
   *
   * @internal
   */
  $wait(): Wait {
    const waiters = (this.$waiters ??= new Waiters());
    waiters.$wait();
    // A callback has closed it in the middle of this poll.
    if (this.$closed) waiters.$wake();
    return WAIT;
  }

  /** @internal */
  $wake(starter?: Task): void {
    this.$waiters?.$wake(starter);
  }

  /**
   * Covers the methods of a user's subclass once it is closed, so that they need not check.
   *
   * @internal
   */
  private $seal(): void {
    this.next = async () => None;
    this.close = () => this[ASYNC_DISPOSE]();
  }
}
