import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { ignore } from "../../contract/closing.js";
import { checkEnd, checkReadable, type Fated, noteEnd } from "../../contract/fate.js";
import { type End, isSignal, type Poll, type Wait, WAIT } from "../../contract/signals.js";
import { unlessSkipped } from "../../contract/skipped.js";
import type { ParserCursor } from "../../parse/cursors/cursor.js";
import type { ParseError } from "../../parse/diagnostics/parse-error.js";
import type { Reader } from "../../parse/runs/reader.js";
import { type EndTest, RecordReader, type RecordsOptions } from "../../parse/runs/records.js";
import { SkippingReader } from "../../parse/runs/skipping.js";
import type { Option, Result } from "../../values/index.js";
import type { SomeOf } from "../../values/option.js";
import { AsyncAdapter } from "../core/adapter.js";
import { closeAndThrow, closeInTime } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { type Fetcher, Rerunner, type Work } from "./rerun.js";

/** A sync cursor whose runs may stall, and what gets its input. */
export interface Driven<T, E> {
  readonly cursor: ParserCursor<T, E>;
  readonly fetcher: Fetcher;
  readonly afterRun?: () => void;
}

/**
 * An async iterator that runs the parsers of a sync cursor, `Input`. `E` is what the input can fail with.
 * `Literal` is what it can look for.
 *
 * If a record has not fully arrived, its function is stopped, and later called again from the start of that record. So
 * let it only read, and keep state or reply in a later stage, such as `pushThrough`. `onUndo` is for the rest.
 */
export class AsyncParser<out T, Input, out E, in Literal = never> extends AsyncAdapter<unknown, T> {
  /** @internal */
  readonly $cursor: ParserCursor<T, E>;
  private readonly rerunner: Rerunner;
  private readonly afterRun: (() => void) | undefined;
  /** When the latest turn will have ended. It rejects with the error of one that has failed. */
  private lastTurn: Promise<void> | undefined = undefined;
  private turns = 0;
  /**
   * The records that are waiting for input. Whoever else read now would race them for it.
   *
   * @internal
   */
  $waitingRecords: Fated | undefined = undefined;
  private readonly nextItem: Work<T | End> = {
    read: () => {
      this.$cursor.$buffer.beginRun(false);
      return this.$cursor.$step();
    },
  };

  /** @internal */
  constructor(
    method: string,
    source: AsyncSource<unknown>,
    open: (owner: AsyncIter<unknown>, source: AsyncIter<unknown>) => Driven<T, E>,
  ) {
    super(method, source);
    const { cursor, fetcher, afterRun } = open(this, this.source);
    this.$cursor = cursor;
    this.afterRun = afterRun;
    this.rerunner = new Rerunner(cursor.$buffer, fetcher, () => this.$wake());
  }

  /**
   * Where the cursor stands between runs, as on the sync side.
   *
   * @example
   * ```ts
   * await using input = charsAsync(["ab", "c"]);
   * await input.parseNext((c) => c.read(3));
   * input.position; // => 3
   * ```
   */
  get position(): number {
    return this.$cursor.$buffer.position;
  }

  /**
   * Runs a parser over all the input, as the sync `parseAll` does, and closes this whatever the outcome. On a stream it first
   * reads to the end, or to `maxLength`, and then calls `fn` once. A socket does not end after a message, so there use `parseNext`.
   *
   * @example
   * ```ts
   * await charsAsync(["4", "2"]).parseAll((input) => input.expect(/\d+/)); // => Ok("42")
   * ```
   */
  async parseAll<R>(fn: (input: Input) => R): Promise<Result<R, ParseError | E>> {
    checkReadable(this);
    this.$checkTurn(undefined);
    const { $buffer: buffer } = this.$cursor;
    const whenWhole = (input: Input): R => {
      buffer.reaches(buffer.limit);
      return fn(input);
    };
    let result: Result<R, ParseError | E> | undefined;
    try {
      checkFunction(undefined, "parseAll", "fn", fn);
      result = await this.parseBy("parseAll", whenWhole);
      return result;
    } finally {
      const isOk = result?.kind === "ok";
      this.$fate ??= isOk ? "read" : "threw";
      await (isOk ? closeInTime(this) : closeAndThrow(this, undefined).catch(ignore));
    }
  }

  /**
   * Runs a parser on what comes next, as the sync `parseNext` does, and stays open. It holds all that the parser reads.
   * Overlapping calls are answered in order.
   *
   * @example
   * ```ts
   * await using input = charsAsync(["4", "2;"]);
   * await input.parseNext((c) => c.nextUntil(";")); // => Ok("42")
   * ```
   */
  async parseNext<R>(fn: (input: Input) => R): Promise<Result<R, ParseError | E>> {
    return this.parseBy("parseNext", checkFunction(undefined, "parseNext", "fn", fn));
  }

  /**
   * Calls `fn` until the input ends, as the sync `records` does. It holds one record's input. The
   * iterator owns this one.
   *
   * @example
   * ```ts
   * await charsAsync(["a", "bcd"]).records((input) => Some(input.read(2))).tryCollect(); // => Ok(["ab", "cd"])
   * ```
   */
  records<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<Result<R, ParseError | E>>;
  records<O extends Option<unknown>>(
    fn: (input: Input) => O,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<Result<SomeOf<O>, ParseError | E>>;
  records<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<Result<R, ParseError | E>> {
    const reader = new RecordReader<R, E>("records", this, this.$cursor, fn, options);
    return asyncReaderIter(this, reader, "owned", options?.onSkip);
  }

  /**
   * What `records` gives until `end`, as on the sync side. The iterator borrows this one.
   *
   * @example
   * ```ts
   * await charsAsync(["ab", ".c"]).recordsUntil(".", (input) => input.next()).tryCollect(); // => Ok(["a", "b"])
   * ```
   */
  recordsUntil<R>(
    end: Literal | EndTest<Input>,
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<Result<R, ParseError | E>>;
  recordsUntil<O extends Option<unknown>>(
    end: Literal | EndTest<Input>,
    fn: (input: Input) => O,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<Result<SomeOf<O>, ParseError | E>>;
  recordsUntil<R>(
    end: Literal | EndTest<Input>,
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<Result<R, ParseError | E>> {
    const cursor = this.$cursor;
    const reader = new RecordReader<R, E>(
      "recordsUntil",
      undefined,
      cursor,
      fn,
      options,
      cursor.$endTest(end),
    );
    return asyncReaderIter(this, reader, "borrowed", options?.onSkip);
  }

  /**
   * Runs `fn` when all earlier turns have ended, so that each of several pipelined requests reads its own
   * reply. A reply that fails is half read, so `fn` must throw then, as with `orThrow`, and not return the `Err`. This
   * iterator is then closed, and the turns after it reject with an error whose `cause` is that one. A turn that waits for a later one waits for ever.
   *
   * @example
   * ```ts
   * await using input = charsAsync(["1a", "2bc"]);
   * const reply = () =>
   *   input.turn(async () => {
   *     const size = (await input.parseNext((c) => Number(c.read(1)))).orThrow();
   *     return input.section(size).orThrow().join("");
   *   });
   * await Promise.all([reply(), reply()]); // => ["a", "bc"]
   * ```
   */
  async turn<R>(fn: () => R | PromiseLike<R>): Promise<R> {
    checkFunction(undefined, "turn", "fn", fn);
    // During another turn, the records that are waiting are that turn's own.
    if (this.turns === 0) this.$checkTurn(undefined);
    this.turns++;
    const earlier = this.lastTurn ?? Promise.resolve();
    const own = earlier.then(() => this.takeTurn(fn));
    this.lastTurn = own.then(ignore);
    this.lastTurn.catch(ignore);
    await earlier.catch((cause: unknown) => {
      throw new Error("turn: an earlier turn failed, so the input is closed", { cause });
    });
    return own;
  }

  /**
   * Whether no run is waiting for input, or for an excerpt.
   *
   * @internal
   */
  get $isIdle(): boolean {
    return !this.rerunner.hasUnfinished;
  }

  /** @internal */
  get $isPartial(): boolean {
    return this.$cursor.$buffer.isPartial;
  }

  /**
   * Runs `work` for `reader`, or for a call by hand.
   *
   * @internal
   */
  $poll<R>(work: Work<R>, reader?: Fated): R | Wait {
    if (this.$fate !== null) checkEnd(this, reader);
    if (this.$waitingRecords !== undefined) {
      this.$checkTurn(reader);
      this.$waitingRecords = undefined;
    }
    const answer = this.rerunner.poll(work);
    this.afterRun?.();
    return typeof answer === "symbol" && answer === WAIT ? this.$wait() : answer;
  }

  /**
   * Throws if records other than `reader` are waiting for input.
   *
   * @internal
   */
  $checkTurn(reader: Fated | undefined): void {
    if (this.$waitingRecords === undefined || this.$waitingRecords === reader) return;
    throw new TypeError(
      "a read of this cursor's records is still pending, and would race this read for the input; read every reply through the records, or close them first",
    );
  }

  /**
   * Says that nobody is waiting for `work` any more, so that no timer is left for it.
   *
   * @internal
   */
  $abandon(work: Work<unknown>): void {
    this.rerunner.abandon(work);
  }

  /** @internal */
  $step(): Poll<T> {
    return this.$poll(this.nextItem);
  }

  /** @internal */
  override $interrupt(): Sources {
    this.rerunner?.close();
    return this.$lastingSources();
  }

  private parseBy<R>(
    method: "parseAll" | "parseNext",
    fn: (input: Input) => R,
  ): Promise<Result<R, ParseError | E>> {
    const work = { read: () => this.$cursor.$parse(method, fn) };
    return this.$request(() => this.$poll(work));
  }

  private async takeTurn<R>(fn: () => R | PromiseLike<R>): Promise<R> {
    try {
      return await fn();
    } catch (error) {
      return closeAndThrow(this, error);
    } finally {
      this.turns--;
    }
  }
}

/** The items of a reader, which works on the sync cursor of `input`. */
export class AsyncReaderIter<T> extends AsyncStage<T> {
  constructor(
    protected readonly input: AsyncParser<unknown, unknown, unknown>,
    private readonly reader: Reader<T>,
    private readonly ownership: "owned" | "borrowed",
    private readonly readsRecords = false,
  ) {
    super();
    checkReadable(input);
  }

  /** @internal */
  $step(): Poll<T> {
    const { input, reader } = this;
    const item = input.$poll(reader, this);
    // After a last `Err` the source stays open until the next pull, so that a server can still answer.
    if (!isSignal(item)) return item;
    if (item === WAIT && this.readsRecords) input.$waitingRecords = this;
    if (item === WAIT) return this.$wait();
    return this.ownership === "owned" && !reader.isFinished
      ? noteEnd(input, this)
      : checkEnd(input, this);
  }

  /** @internal */
  override $interrupt(): Sources {
    if (this.input.$waitingRecords === this) this.input.$waitingRecords = undefined;
    this.input.$abandon(this.reader);
    return this.$lastingSources();
  }

  /** @internal */
  override $lastingSources(): Sources {
    return this.ownership === "owned" ? [this.input] : [];
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.ownership === "owned" ? this.input.$close() : undefined;
  }
}

/** The items of `reader`, less those that go to `onSkip`. */
export function asyncReaderIter<T>(
  input: AsyncParser<unknown, unknown, unknown>,
  reader: Reader<T>,
  ownership: "owned" | "borrowed",
  onSkip: ((error: never) => unknown) | undefined,
): AsyncIter<T> {
  if (onSkip === undefined) return new AsyncReaderIter(input, reader, ownership, true);
  const all = new AsyncReaderIter(input, new SkippingReader(reader), ownership, true);
  return all.filter(unlessSkipped(onSkip)) as AsyncIter<T>;
}
