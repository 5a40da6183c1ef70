import { checkTest } from "../../contract/callbacks.js";
import { between, checkFunction, checkNumber, checkString, INDEX } from "../../contract/checks.js";
import { ignore, quietly } from "../../contract/closing.js";
import { checkEnd, checkReadable, type Fate } from "../../contract/fate.js";
import { readerOf, standInOf } from "../../contract/overrides.js";
import { isThenable } from "../../contract/thenable.js";
import { attempt, Cursor, type Iter, type Outcome } from "../../sync/index.js";
import { type Effect, unawaited } from "../../values/answers.js";
import { Err, type Option, type Result } from "../../values/index.js";
import type { SomeOf } from "../../values/option.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import { type Expectations, Named } from "../diagnostics/expectations.js";
import type { Fault } from "../diagnostics/furthest.js";
import type { Level } from "../diagnostics/levels.js";
import type { TextPage } from "../diagnostics/locator.js";
import { CLOSED, type Complaint, type ParseError } from "../diagnostics/parse-error.js";
import { type EndTest, RecordReader, type RecordsOptions } from "../runs/records.js";
import { run } from "../runs/run.js";
import { readerIter } from "../runs/skipping.js";

/**
 * A cursor that a parser can be run on. `E` is what its input can fail with, and `Input` is the type as which a
 * parser is given it.
 *
 * A *question* answers with an `Option` or a boolean. A *demand* gives the plain value, or throws a
 * {@link ParseError} and leaves the cursor where it was. `parseAll`, `parseNext` and `records` turn that into an `Err`.
 */
export abstract class ParserCursor<
  out T,
  out E,
  in Literal = never,
  out Input = unknown,
> extends Cursor<T> {
  /** @internal */
  abstract readonly $buffer: InputBuffer<Data>;
  /** @internal */
  abstract readonly $missed: Expectations;
  /** The progress at which a consumer inside a run has last reached the end. */
  private readTo = -1;

  /**
   * Whether the input has ended. It consumes nothing.
   *
   * @example
   * ```ts
   * chars("").atEnd; // => true
   * ```
   */
  get atEnd(): boolean {
    const buffer = this.$buffer;
    return buffer.offset >= buffer.end && !buffer.fill(1) && buffer.meetEnd();
  }

  /**
   * Runs a parser over all the input, and closes the cursor whatever the outcome. Input that is left over, a
   * `ParseError` and a failure of the input are an `Err`, and any other throw passes through. Inside a parser or a
   * `within`, it demands the end of that, and closes nothing.
   *
   * @example
   * ```ts
   * const number = (input: CharsInput) => Number(input.expect(/\d+/));
   * chars("42").parseAll(number); // => Ok(42)
   * chars("1,000").parseAll(number).isErr(); // => true
   * ```
   */
  parseAll<R>(fn: (input: Input) => R): Result<R, ParseError | E> {
    const owned = this.$handOver();
    checkFunction(owned, "parseAll", "fn", fn);
    let result: Result<R, ParseError | E> | undefined;
    try {
      result = this.$parse("parseAll", fn);
      return result;
    } finally {
      if (result?.kind === "ok") owned?.$release("read");
      else quietly(() => owned?.$release("threw"));
    }
  }

  /**
   * Runs a parser on what comes next, such as a header, and leaves the cursor open where that has stopped. A
   * `ParseError` or a failure of the input is an `Err`, and any other throw passes through.
   *
   * @example
   * ```ts
   * const input = chars("v2;rest");
   * input.parseNext((header) => header.expect(/v\d;/)); // => Ok("v2;")
   * input.next(); // => Some("r")
   * ```
   */
  parseNext<R>(fn: (input: Input) => R): Result<R, ParseError | E> {
    return this.$parse("parseNext", checkFunction(undefined, "parseNext", "fn", fn));
  }

  /**
   * Calls `fn` until the input ends, and yields each record as `parseNext` would give it. `fn` gives `None`
   * for what it skipped. A call that consumes nothing is an `Err`. The first `Err` is the last item,
   * unless `recover` skips past it. The iterator owns this cursor, or inside a parser borrows it.
   *
   * @example
   * ```ts
   * const word = (input: CharsInput) => (input.eat(" ") ? None : Some(input.expect(/\w+/)));
   * chars("to be").records(word).tryCollect(); // => Ok(["to", "be"])
   * ```
   */
  records<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<Result<R, ParseError | E>>;
  records<O extends Option<unknown>>(
    fn: (input: Input) => O,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<Result<SomeOf<O>, ParseError | E>>;
  records<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<Result<R, ParseError | E>> {
    const reader = new RecordReader<R, E>("records", this, this, fn, options);
    return readerIter("records", reader, this.$buffer, options?.onSkip, this.$handOver());
  }

  /**
   * What `records` gives, until `end`, which is tried before each record and is consumed. It is a literal,
   * or a function that says whether it has consumed the end. If the input ends first, the last item is an
   * `Err`. The iterator borrows this cursor, and can be used inside a parser.
   *
   * @example
   * ```ts
   * const input = chars("ab.c");
   * input.recordsUntil(".", (c) => c.next()).tryCollect(); // => Ok(["a", "b"])
   * input.next(); // => Some("c")
   * ```
   */
  recordsUntil<R>(
    end: Literal | EndTest<Input>,
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<Result<R, ParseError | E>>;
  recordsUntil<O extends Option<unknown>>(
    end: Literal | EndTest<Input>,
    fn: (input: Input) => O,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<Result<SomeOf<O>, ParseError | E>>;
  recordsUntil<R>(
    end: Literal | EndTest<Input>,
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<Result<R, ParseError | E>> {
    checkReadable(this);
    const test = this.$endTest(end);
    const reader = new RecordReader<R, E>("recordsUntil", undefined, this, fn, options, test);
    return readerIter("recordsUntil", reader, this.$buffer, options?.onSkip);
  }

  /**
   * Demands the end of the input, or of the innermost `within`.
   *
   * @example
   * ```ts
   * const field = (part: BytesInput) => [part.uint8(), part.expectEnd()];
   * bytes(Uint8Array.of(1, 2)).parseAll((input) => input.within(2, field)).isErr(); // => true
   * ```
   */
  expectEnd(): void {
    if (!this.atEnd) throw this.$unmet(undefined, this.$buffer.endName);
    this.$buffer.cutShortAt = -1;
  }

  /**
   * Runs `fn`, and moves back if it gives `None` or an `Err`, or throws. Attempts nest. All that is read
   * during one is held until it ends.
   *
   * @example
   * ```ts
   * const input = chars("1e");
   * input.attempt((c) => c.match(/\de/).andThen(() => c.match(/\d+/))); // => None
   * input.position; // => 0
   * ```
   */
  attempt<R extends Outcome>(fn: (input: Input) => R): R {
    const buffer = this.$buffer;
    const mark = buffer.mark();
    const start = mark.position;
    this.$missed.enterAttempt(start);
    try {
      return attempt(this as never, fn, () => {
        const at = Math.max(buffer.position, this.$missed.latest);
        if (at > start) buffer.errors.note({ from: at, to: at, complaint: this.$expected(at) });
        buffer.undo(mark);
      });
    } finally {
      buffer.release(mark);
      this.$missed.leaveAttempt(buffer.position);
    }
  }

  /**
   * Has `fn` called if what has been read so far is undone: by an `attempt` that gives up, or because an
   * async run must wait for input. The latest is called first. A run that ends with a value or an `Err` is
   * not undone. With this, a parser can change its state at any point.
   *
   * @example
   * ```ts
   * const open: string[] = [];
   * chars("(").attempt((input) => {
   *   open.push(input.read(1));
   *   input.onUndo(() => open.pop());
   *   return input.nextIfEq(")");
   * });
   * open; // => []
   * ```
   */
  onUndo(fn: () => Effect): void {
    this.$buffer.onUndo(checkTest(undefined, "onUndo", fn, "fn"));
  }

  /**
   * Runs `fn` one level deeper, and gives its value. An error inside has that level in its `context`, under
   * `name`. A level deeper than `maxDepth` is a `ParseError`, so recursion through this cannot overflow the stack.
   *
   * @example
   * ```ts
   * const depth = (input: CharsInput): number =>
   *   input.at("(") ? input.nested("a group", () => (input.next(), depth(input) + 1)) : 0;
   * chars("((").parseAll(depth); // => Ok(2)
   * chars("(".repeat(1e6)).parseAll(depth).unwrapErr().context.length; // => 256
   * ```
   */
  nested<R>(name: string, fn: (input: Input) => R): R {
    checkString(undefined, "nested", "name", name);
    checkFunction(undefined, "nested", "fn", fn);
    const buffer = this.$buffer;
    const outer = buffer.runs.level;
    const level = this.$level(name, outer);
    this.$checkDepth();
    buffer.runs.level = level;
    buffer.runs.depth++;
    try {
      return fn(this as never);
    } finally {
      buffer.runs.depth--;
      buffer.runs.level = outer;
    }
  }

  /**
   * Throws a {@link ParseError} about here, or about the input from `start` to `end`, which is here by
   * default. Any stretch that is still held will do, such as a node of a finished tree.
   *
   * On tokens, "here" is the next token, which it peeks at, and `end` is by default where the last one that was consumed ends.
   *
   * @example
   * ```ts
   * chars("a + b").parseAll((input) => input.fail("no", 2, 5)).unwrapErr().found; // => '"+ b"'
   * ```
   */
  fail(message: string, start?: number, end?: number): never {
    throw this.$buffer.errors.failure(this.$fault("fail", message, start, end));
  }

  /**
   * The {@link ParseError} that `fail` would throw, for a list of problems or a warning.
   *
   * @example
   * ```ts
   * chars("a + b").error("odd", 2, 3).message; // => "1:3: odd"
   * ```
   */
  error(message: string, start?: number, end?: number): ParseError {
    return this.$buffer.errors.describe(this.$fault("error", message, start, end));
  }

  /**
   * The run of `parseAll` or `parseNext`, for either side.
   *
   * @internal
   */
  $parse<R>(method: "parseAll" | "parseNext", fn: (input: never) => R): Result<R, ParseError | E> {
    if (!this.$closed) return run(this.$buffer, new Parse(method, this, fn));
    checkEnd(this);
    return Err(this.$error(CLOSED));
  }

  /**
   * Whether its items are the buffer's, so that `recover` can look for a literal there.
   *
   * @internal
   */
  get $readsUnits(): boolean {
    return true;
  }

  /**
   * Checks the `end` of `recordsUntil`, and gives it as a function.
   *
   * @internal
   */
  $endTest(end: unknown): EndTest<never> {
    return checkTest(undefined, "recordsUntil", end as EndTest<never>, "end");
  }

  /**
   * How far it has got, in any unit.
   *
   * @internal
   */
  $progress(): number {
    return this.$buffer.position;
  }

  /**
   * Says that a run starts here: a record, or else an outermost call of `parseAll` or `parseNext`.
   *
   * @internal
   */
  $begin(isRecord: boolean): void {
    this.$missed.clear();
    const buffer = this.$buffer;
    if (buffer.runs.count > 1) return;
    buffer.beginRun(isRecord);
    if (buffer.position === 0) buffer.skipByteOrderMark();
  }

  /**
   * Runs the `recover` of `records`, for a record that started at a progress of `failedAt`.
   *
   * @internal
   */
  $recover(recover: (input: never) => unknown, _failedAt: number): void {
    unawaited("recover", recover(this as never));
  }

  /**
   * An error about what comes next. By default it lists what was missed there.
   *
   * @internal
   */
  $error(complaint: Complaint = this.$expected()): ParseError {
    return this.$buffer.errors.here(complaint);
  }

  /** @internal */
  $expected(progress = this.$progress()): Complaint {
    const missed = this.$missed.at(progress);
    const names = missed.map((item) => (item instanceof Named ? item.name : this.$format(item)));
    const atEnd = (this.$readsUnits && this.$buffer.cutShortAt === progress) || undefined;
    return { expected: [...new Set(names)], atEnd, ...(this.$closed && CLOSED) };
  }

  /**
   * How an error shows a literal that was missed.
   *
   * @internal
   */
  protected $format(literal: unknown): string {
    return this.$buffer.medium.format(literal);
  }

  /** @internal */
  get $isPartial(): boolean {
    return this.$buffer.isPartial;
  }

  /** @internal */
  override get $builtIn(): Iter<unknown> {
    return ParserCursor.prototype;
  }

  override close(): void {
    const buffer = this.$buffer;
    if (!buffer.isInRun && !this.$closed) buffer.isStopped = true;
    this.$closeNow("closed");
  }

  // Inside a run, a consumer only borrows the cursor. One that stops early has usually taken an item that the parser needs.
  /** @internal */
  override $close(): void {
    const buffer = this.$buffer;
    if (!buffer.isInRun || this.$closed) return this.$closeNow("cut");
    if (this.$fate === "read") this.readTo = this.$progress();
    this.$fate = null;
    if (this.readTo === this.$progress() || buffer.runs.isStalled) return;
    throw new TypeError(
      "a consumer, such as take, takeWhile or find, has stopped early inside a parser, which would close its cursor; use read or nextWhile",
    );
  }

  /** @internal */
  $closeNow(fate: Fate): void {
    const buffer = this.$buffer;
    // A stalled run is undone, and so must close nothing, whatever it passes through on its way out.
    if (buffer.runs.isStalled) return;
    // Inside a `within`, the part is the input.
    if (buffer.bound !== undefined && !buffer.isClosed) return buffer.moveTo(buffer.bound);
    this.$fate ??= fate;
    this.$closeInput();
  }

  /**
   * Closes it for what owns it: `parseAll`, `records`, `rest` or a token cursor. A parser that has closed those, and is
   * still running, sees the end.
   *
   * @internal
   */
  $release(fate: Fate): void {
    const standIn = standInOf(this);
    this.$fate ??= this.$buffer.isInRun ? "closed" : fate;
    if (standIn === this) this.$closeInput();
    else standIn.$close();
  }

  /**
   * For a new reader: this cursor, if that reader is to own it. It throws if the cursor is gone.
   *
   * @internal
   */
  $handOver(): this | undefined {
    readerOf(this);
    return this.$buffer.isInRun ? undefined : this;
  }

  /**
   * Notes that `at` has missed what is called `name`.
   *
   * @internal
   */
  $named(isAt: boolean, name: string): boolean {
    checkString(undefined, "at", "name", name);
    return isAt || this.$missed.add(this.$progress(), new Named(name));
  }

  /** @internal */
  protected $closeInput(): void {
    super.$close();
  }

  /**
   * The error of an `expect` that has missed `literal`.
   *
   * @internal
   */
  $unmet(literal: unknown, name: string | undefined): ParseError {
    if (name !== undefined) checkString(undefined, "expect", "name", name);
    this.$missed.add(this.$progress(), name === undefined ? literal : new Named(name, literal));
    return this.$error();
  }

  /**
   * Checks the arguments of `fail` or `error`.
   *
   * @internal
   */
  protected $fault(method: string, message: string, start?: number, end?: number): Fault {
    const buffer = this.$buffer;
    const { position } = buffer;
    checkString(undefined, method, "message", message);
    if (end !== undefined) {
      const isHeld = (n: number): boolean =>
        (buffer.store.kind !== "pages" || n <= position + buffer.maxLength) && buffer.reaches(n);
      checkNumber(undefined, method, "end", end, INDEX);
      checkNumber(undefined, method, "end", end, ["a position in the input", isHeld]);
    }
    const from = start === undefined ? position : start;
    checkNumber(undefined, method, "position", from, between(0, end ?? position));
    const atEnd = end === undefined && buffer.cutShortAt >= position;
    return { from, to: end ?? position, complaint: { problem: message, atEnd } };
  }

  /**
   * A level that starts at what comes next.
   *
   * @internal
   */
  $level(name: string, outer: Level | undefined): Level {
    const buffer = this.$buffer;
    const offset = buffer.reclaim();
    const hasLines = buffer.slides && buffer.medium.locate !== undefined;
    const page = hasLines ? (buffer.pages.pageAt(offset) as TextPage) : undefined;
    return { name, offset, page, outer };
  }

  /**
   * Throws unless there may be one more level of `within`, `lookAt` or `nested`.
   *
   * @internal
   */
  protected $checkDepth(maxDepth = this.$buffer.settings.maxDepth): void {
    if (this.$buffer.runs.depth < maxDepth) return;
    throw this.$error({ problem: `nested deeper than ${maxDepth} levels (maxDepth)` });
  }

  /**
   * `fill(1)` for `next()`. Outside a parser, a source that throws closes the cursor.
   *
   * @internal
   */
  protected $refill(): boolean {
    const buffer = this.$buffer;
    try {
      return !buffer.isClosed && buffer.fill(1);
    } catch (error) {
      const { failure } = buffer.store;
      if (!failure?.thrown || failure.error !== error || buffer.runs.count > 0) throw error;
      this.$fate ??= "threw";
      return this.$fail(error);
    }
  }
}

/** One call of `parseAll` or `parseNext`. */
class Parse<R> {
  constructor(
    private readonly method: "parseAll" | "parseNext",
    private readonly input: ParserCursor<unknown, unknown>,
    private readonly fn: (input: never) => R,
  ) {}

  parseOnce(): R {
    const { method, input, fn } = this;
    if (input.$buffer.runs.count === 1) input.$begin(false);
    const value = fn(input as never);
    if (isThenable(value)) {
      Promise.resolve(value).catch(ignore);
      throw new TypeError(`${method}: fn must not be async; the cursor does the waiting`);
    }
    if (method === "parseAll") input.expectEnd();
    return value;
  }
}
