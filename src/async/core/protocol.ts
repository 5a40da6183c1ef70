import type { AsyncIterator } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { END, type End, fromOption } from "../../contract/signals.js";
import { ASYNC_DISPOSE } from "../../contract/symbols.js";
import { isThenable } from "../../contract/thenable.js";
import { None, type Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { type NativeAsyncIterator, toNativeAsync } from "../bridges/native.js";
import { type Cleanup, closeAndThrow, closeQuietly } from "./closing.js";
import { type Listener, Pending, type Poll, WAIT, type Wait } from "./pending.js";
import { Requests } from "./requests.js";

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
  protected $requests: Requests | undefined;
  /**
   * Replaced and never changed, so a listener may leave while the others are being woken.
   *
   * @internal
   */
  private $listeners: readonly Listener[] = [];
  /**
   * The cleanup, for later closers to wait on. Only the first closer sees it fail.
   *
   * @internal
   */
  private $cleanup: Promise<void> | undefined;
  /** @internal */
  private $ending: Pending<void> | undefined;
  /**
   * The cleanup that `$ending` waits on, if the input simply ran out.
   *
   * @internal
   */
  private $unclaimed: Promise<void> | undefined;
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
    this.$stop();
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

  /** @internal */
  get $closed(): boolean {
    return this.$pull === ended;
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

  /** @internal */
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
      if (item !== END) return item;
    } catch (error) {
      this.$ending = new Pending(this);
      return this.$ending.start(closeAndThrow(this, error)) as Wait;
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
    if (this.$closed) return this.$ending?.take() === WAIT ? WAIT : END;
    const cleanup = this.$close();
    if (!cleanup) return END;
    this.$unclaimed = cleanup;
    return (this.$ending = new Pending(this)).start(cleanup) as Wait;
  }

  /** @internal */
  $close(): Cleanup {
    if (this.$closed) return this.$claim() ?? this.$cleanup;
    this.$stop();
    const released = this.$release();
    if (!isThenable(released)) return;
    const cleanup = Promise.resolve(released).then(ignore);
    this.$cleanup = cleanup.catch(ignore);
    return cleanup;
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
    if (this.$requests === undefined) this.$listen((this.$requests = new Requests()));
    return this.$requests.add(poll);
  }

  /** @internal */
  $listen(listener: Listener): void {
    if (!this.$listeners.includes(listener)) this.$listeners = [...this.$listeners, listener];
  }

  /** @internal */
  $unlisten(listener: Listener): void {
    this.$listeners = this.$listeners.filter((each) => each !== listener);
  }

  /** @internal */
  $wake(): void {
    const listeners = this.$listeners;
    for (let i = 0; i < listeners.length; i++) listeners[i].$wake();
  }

  /**
   * `$wake` for code that a user may call at any time, even from inside a poll.
   *
   * @internal
   */
  $wakeSoon(): void {
    if (this.$listeners.length > 0) void Promise.resolve().then(() => this.$wake());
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

  /**
   * Takes over a cleanup that a `next()` is waiting on, which can then give `None` at once.
   *
   * @internal
   */
  private $claim(): Promise<void> | undefined {
    if (!this.$unclaimed || !this.$ending?.waiting) return undefined;
    this.$ending = undefined;
    this.$wakeSoon();
    return this.$unclaimed;
  }

  /** @internal */
  private $stop(): void {
    this.$pull = ended;
    this.$wakeSoon();
  }
}
