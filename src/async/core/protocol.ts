import type { AsyncIterator } from "../../contract/async-types.js";
import { canCloseAfter } from "../../contract/depth.js";
import { checkEnd, type Fate, type Fated, noteEnd } from "../../contract/fate.js";
import { readerOf, standInOf } from "../../contract/overrides.js";
import {
  type End,
  END,
  fromOption,
  isEnd,
  type Poll,
  type Wait,
  WAIT,
} from "../../contract/signals.js";
import { ASYNC_DISPOSE, awaiting, DISPOSE } from "../../contract/symbols.js";
import { None, type Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { type NativeAsyncIterator, NativeAsyncBridge } from "../bridges/native.js";
import {
  closeAndThrow,
  closeInTime,
  closeInTurn,
  closeQuietly,
  type MaybeRunning,
} from "./close.js";
import { Closing } from "./closing.js";
import { type Deadline, patience } from "./deadline.js";
import { interruptAll } from "./interrupt.js";
import { Pending } from "./pending.js";
import { Requests } from "./requests.js";
import { type Task, Waiters } from "./task.js";
import type { Work } from "./work.js";

/** What a stage owns. */
export type Sources = readonly (AsyncProtocol<unknown> | undefined)[];

/** A stream that is only borrowed. The item that it takes back is the next that it gives. */
export interface Lender<T> {
  takeBack(item: T): void;
  /** While this is on, a stream that has run out does not end, and so can still take something back. */
  keepFromEnding?(isOn: boolean): void;
}

/** How far an iterator has got with closing. docs/architecture.md draws how these follow each other. */
export type State =
  | "open"
  /** It gives no more items and starts no more work. Its cleanup waits for its owner's turn. */
  | "interrupted"
  /** Its cleanup has begun, and its `Closing` says whether that is done. */
  | "closing";

export const ended = (): End => END;

/**
 * The base of `AsyncIter`: the public protocol, and the laws of closing.
 *
 * Its private `$` members mirror those of the sync side, with one more answer: `WAIT`. Stages poll
 * each other synchronously and keep their progress in fields. Promises exist only at the two ends
 * of a pipeline, so a ready item costs no tick, and `close()` has no chain of awaits to unwind.
 */
export abstract class AsyncProtocol<out T> implements AsyncIterator<T> {
  /**
   * The raw poll. A reader calls it through `pull`, and must close this iterator after `END` or a throw.
   *
   * @internal
   */
  $pull: () => Poll<T> = this.$step;
  /** @internal */
  $state: State = "open";
  /**
   * How it has come to its end, or `null` while it is open.
   *
   * @internal
   */
  $fate: Fate | null = null;
  /**
   * From the timeouts and signals of this stage, and once it is closing, from those of its sources too.
   *
   * @internal
   */
  $deadlines: Set<Deadline> | undefined;
  /**
   * The nearest callbacks downstream, which may use what this holds. With those, it is cleaned up only by `$close`.
   *
   * @internal
   */
  $gate: Work | undefined;
  /**
   * Its own callbacks, and once it is interrupted, those of its sources too.
   *
   * @internal
   */
  declare $work?: Set<Work>;
  /**
   * Once it is interrupted: those of its stages that have a `$letGo`.
   *
   * @internal
   */
  declare $holders?: Set<AsyncProtocol<unknown>>;
  /**
   * An error that this, or once it is interrupted a source, has put off to give an item first. It wins over a later one.
   *
   * @internal
   */
  declare $earlier?: [error: unknown];
  /** @internal */
  protected $requests: Requests | undefined;
  /** @internal */
  private $waiters: Waiters | undefined;
  /** @internal */
  $closing: Closing | undefined;
  /** @internal */
  private $userStep: Pending<Option<T>> | undefined;

  /**
   * The library's own `close`, for a subclass whose cleanup is in a method of `using` alone.
   *
   * @internal
   */
  declare private $plainClose?: () => Promise<void>;

  constructor() {
    // Now, because `await using` takes its method before the library next sees the iterator.
    const isOverridden = this[ASYNC_DISPOSE] !== AsyncProtocol.prototype[ASYNC_DISPOSE];
    if (isOverridden || (this as Partial<Disposable>)[DISPOSE])
      this.$disposeOnClose(isOverridden ? ASYNC_DISPOSE : DISPOSE);
  }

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
   * promise resolves when the cleanup is done. A subclass that holds something overrides this, or else
   * `[Symbol.asyncDispose]`.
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
    // A subclass that is closed during its own `next` has most likely reached its end, and closed itself.
    this.$fate ??= this.$userStep?.waiting ? "read" : "closed";
    interruptAll(this);
    this.$state = "closing";
    (this.$closing ??= new Closing(this)).hasStarted = true;
    this.$seal();
  }

  /**
   * Closes the iterator as a loop does that is left early. With this and `throw`, it can serve as a native iterator.
   *
   * @example
   * ```ts
   * const numbers = fromAsync(count()).onClose(() => {});
   * for await (const n of { [Symbol.asyncIterator]: () => numbers }) if (n > 1) break;
   * numbers.closed; // => true
   * ```
   */
  async return(): Promise<None> {
    await closeInTime(standInOf(this));
    return None;
  }

  /**
   * Closes the iterator as `return` does, and rejects with `error`.
   *
   * @example
   * ```ts
   * await Result.fromPromise(fromAsync(count()).throw("stop")); // => Err("stop")
   * ```
   */
  throw(error?: unknown): Promise<None> {
    return closeAndThrow(standInOf(this), error);
  }

  /** Closes the iterator at the end of an `await using` block. */
  async [ASYNC_DISPOSE](): Promise<void> {
    const iter = standInOf(this);
    iter.$fate ??= "disposed";
    // An override that calls this is itself the cleanup that `$close` would wait for.
    await (this.$plainClose ? this.$plainClose() : iter.$close());
  }

  /** Serves `for await`. Leaving early closes the iterator. */
  [Symbol.asyncIterator](): NativeAsyncIterator<T> {
    return new NativeAsyncBridge(readerOf(this));
  }

  /**
   * The library's class that this is or extends, whose `next` and `close` a user may have overridden.
   *
   * @internal
   */
  get $builtIn(): AsyncProtocol<unknown> {
    return AsyncProtocol.prototype;
  }

  /** @internal */
  $awaiting<F>(test: F): F {
    return awaiting(test);
  }

  /** @internal */
  get $closed(): boolean {
    return this.$state !== "open";
  }

  /**
   * Works out one item, or as much of one as it can. The default serves a user's subclass.
   *
   * @internal
   */
  $step(): Poll<T> {
    const pending = (this.$userStep ??= new Pending<Option<T>>(this));
    const step = pending.idle ? pending.start(this.next()) : pending.take();
    if (this.$fate === "closed") this.$fate = "read";
    return step === WAIT ? WAIT : fromOption(checkOption("next", "its result", step));
  }

  /**
   * The first half of closing, which runs through the whole pipeline before any cleanup: stops this
   * stage's own work, and gives the sources that it owns. `aborted` says that a signal is the cause.
   *
   * @internal
   */
  $interrupt(_aborted: boolean): Sources {
    return this.$lastingSources();
  }

  /**
   * The second half: lets go of what this holds, and may give a promise.
   *
   * @internal
   */
  $cleanUp(): unknown {
    try {
      return this.close();
    } finally {
      this.$seal();
    }
  }

  /**
   * The guarded poll: at the end or a throw it closes this iterator, and waits for that first. `fate` is what its end
   * counts as.
   *
   * @internal
   */
  $next(reader?: Fated, fate?: "read" | "ended"): Poll<T> {
    try {
      const item = this.$pull();
      if (!isEnd(item)) return item;
    } catch (error) {
      this.$fate ??= "threw";
      if (!canCloseAfter(error)) throw error;
      this.$startClosing().keepError(this.$earlier ? this.$earlier[0] : error);
      // Whoever pulls next gets the error, even if this reader has left by then.
      this.$pull = this.$pollClosing;
      return this.$pollClosing();
    }
    noteEnd(this, reader, fate);
    return this.$pollClosing();
  }

  /**
   * The poll of `next()` and of a borrower. A cursor overrides it, to stay open at its end.
   *
   * @internal
   */
  $advance(borrower?: Fated): Poll<T> {
    return this.$next(borrower, "ended");
  }

  /**
   * For a reader that has met the end: starts to close, and says `WAIT` until the cleanup is done. Then
   * it gives `END`, or throws what is to be reported.
   *
   * @internal
   */
  $pollClosing(): End | Wait {
    if (this.$gate && !this.$closing) {
      // The callbacks downstream go on, and may still need even a stream.
      interruptAll(this);
      return END;
    }
    const closing = this.$startClosing();
    return closing.holdsUpReader()
      ? (this.$waiters ??= new Waiters()).$wait()
      : closing.endOrThrow();
  }

  /**
   * Has the cleanups of this and of its lasting sources wait for `gate`. The nearest gate counts.
   *
   * @internal
   */
  $closeBehind(gate: Work): void {
    const stages: (AsyncProtocol<unknown> | undefined)[] = [this];
    for (const stage of stages) {
      if (stage === undefined || stage.$gate) continue;
      stage.$gate = gate;
      for (const source of stage.$lastingSources()) stages.push(source);
    }
  }

  /**
   * Frees a callback that may be waiting on this, when a failure or a close finds callbacks that the cleanups must wait for.
   *
   * @internal
   */
  $letGo?(): void;

  /**
   * The `$letGo` of a stream, a file or a channel.
   *
   * @internal
   */
  protected $closeAhead(): void {
    const closing = this.$startClosing();
    this.$gate = undefined;
    closing.start();
  }

  /**
   * The sources that it owns for all its life, unlike the inner ones of a `flatMap` or a `chain`.
   *
   * @internal
   */
  $lastingSources(): Sources {
    return [];
  }

  /**
   * The iterator at the head of its pipeline, which may be the user's own object.
   *
   * @internal
   */
  $head(): unknown {
    return this.$lastingSources()[0]?.$head() ?? this;
  }

  /** @internal */
  $addDeadline(deadline: Deadline): void {
    (this.$deadlines ??= new Set()).add(deadline);
  }

  /**
   * Whether it makes something else of an error from its source.
   *
   * @internal
   */
  declare readonly $catches?: true;

  /**
   * The source whose items this is passing on unchanged for now, which may be polled in its place.
   *
   * @internal
   */
  $delegate(): AsyncProtocol<T> | undefined {
    return undefined;
  }

  /**
   * Whether the items of its `$delegate` are all that it has left.
   *
   * @internal
   */
  $onlyDelegates(): boolean {
    return false;
  }

  /**
   * Whether it gives every item of its source, unchanged.
   *
   * @internal
   */
  declare readonly $givesAll?: true;

  /**
   * What to call with each item that this has in hand and will never give. A `flatten` has to close those.
   *
   * @internal
   */
  declare $drop?: (item: unknown) => void;

  /** @internal */
  $onDrop(drop: (item: unknown) => void): void {
    this.$drop = drop;
    if (this.$givesAll) this.$lastingSources()[0]!.$onDrop(drop);
  }

  /**
   * Whether its items are the chunks of a file that nobody has told where to start.
   *
   * @internal
   */
  $startsFile(): boolean {
    return false;
  }

  /**
   * The borrowed stream whose items this passes on unchanged, for a reader that has read too far.
   *
   * @internal
   */
  $lender(): Lender<T> | undefined {
    return undefined;
  }

  /**
   * Starts to close, and does not wait. How that goes is kept for the first reader or closer to ask.
   *
   * @internal
   */
  $startClosing(): Closing {
    if (this.$closing !== undefined) return this.$closing;
    interruptAll(this);
    this.$state = "closing";
    // A stage's `$interrupt` may have run code that has got here first.
    if (this.$closing !== undefined) return this.$closing;
    const closing = new Closing(this);
    this.$closing = closing;
    const { $gate: gate, $work: work } = this;
    if (
      (gate && !gate.stage.$closed) ||
      (work && [...work].some((each) => each.running.length > 0))
    )
      this.$holders?.forEach((holder) => holder.$letGo!());
    if (!gate) closing.start();
    return closing;
  }

  /**
   * `$startClosing` for a timeout or an abort. It gives the error that came before that, if one was only waiting
   * for a cleanup.
   *
   * @internal
   */
  $abort(): [error: unknown] | undefined {
    this.$addDeadline(patience());
    const thrown = interruptAll(this, true);
    this.$startClosing();
    return thrown;
  }

  /**
   * For an owner: starts to close, waits for the cleanup, and throws its failures.
   *
   * @internal
   */
  $close(): MaybeRunning {
    const closing = this.$startClosing();
    closing.start();
    this.$wake();
    return closing.waitAndReport();
  }

  /**
   * Closes a stage that has nothing to interrupt and nothing to clean up, at no cost.
   *
   * @internal
   */
  protected $closeAtOnce(): void {
    this.$state = "closing";
    this.$pull = ended;
    this.$wake();
  }

  /**
   * What an argument check calls on the `Owner` of a rejected argument.
   *
   * @internal
   */
  $fail(error: unknown): never {
    // Behind a gate, what has been read ahead may still need the source.
    if (this.$gate) this.$startClosing();
    else closeQuietly([this]);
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
   * Has `close` and the methods of `using` run the subclass's `method` once between them.
   *
   * @internal
   */
  private $disposeOnClose(method: symbol): void {
    const methods = this as unknown as Record<symbol, () => unknown>;
    const { close, $builtIn } = this;
    const dispose = methods[method];
    if (close !== $builtIn.close) return;
    let isDisposed = false;
    this.$plainClose = () => close.call(this);
    this[ASYNC_DISPOSE] = methods[method] = () => {
      this.$fate ??= "disposed";
      return closeOnce();
    };
    const closeOnce = async (): Promise<void> => {
      if (isDisposed) return;
      isDisposed = true;
      await closeInTurn({ $close: () => dispose.call(this) }, { $close: this.$plainClose! });
    };
    this.close = closeOnce;
  }

  /**
   * Covers the methods of a user's subclass once it is closed, so that they need not check.
   *
   * @internal
   */
  private $seal(): void {
    this.next = async () => {
      checkEnd(this);
      return None;
    };
    this.close = () => this[ASYNC_DISPOSE]();
  }
}
