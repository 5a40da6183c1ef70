import type { AsyncSource } from "../../contract/async-types.js";
import { type End, isSignal, type Poll, WAIT, type Wait } from "../../contract/signals.js";
import type { ByteLiteral } from "../../parse/buffer/byte-literals.js";
import type { InputBuffer } from "../../parse/buffer/input-buffer.js";
import type { Data } from "../../parse/buffer/medium.js";
import { streamBytes, streamText } from "../../parse/buffer/open.js";
import type { Supply } from "../../parse/buffer/inflow.js";
import type { SlidingBuffer } from "../../parse/buffer/sliding-buffer.js";
import { BytesIter } from "../../parse/cursors/bytes.js";
import { CharsIter } from "../../parse/cursors/chars.js";
import type { ParserCursor } from "../../parse/cursors/cursor.js";
import type { ParseError } from "../../parse/diagnostics/parse-error.js";
import {
  type BytesOptions,
  type CharsOptions,
  type CursorSettings,
  type ReadError,
  type RecordsOptions,
  resolveOptions,
} from "../../parse/options.js";
import { type JsonItemsOptions, JsonItemsReader } from "../../parse/json/items.js";
import type { Reader } from "../../parse/runs/reader.js";
import { type EndTest, RecordReader } from "../../parse/runs/records.js";
import { countedSection, delimitedSection, restSection } from "../../parse/runs/section-reader.js";
import type { Binary } from "../../text/bytes.js";
import { asChunks, type Chunk } from "../../text/input.js";
import type { TextError } from "../../text/text-error.js";
import type { Option, Result } from "../../values/index.js";
import type { SomeOf } from "../../values/option.js";
import { Loan } from "../bridges/loan.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import type { AsyncChunkError } from "../sources/text.js";
import { Rerunner, type Work } from "./rerun.js";

const READ_AS_SECTION = "check the input, raise the limit, or read a large body with section";

/**
 * An async iterator that runs the parsers of a sync cursor, `Input`. `E` is what the input can fail with.
 * `Chunk` is what its sections give, and `Literal` what it can look for.
 *
 * When a step lacks input, the run stops there, and starts again from the beginning of its record once
 * more has come. So a parser that changes something outside itself before its last read must say, with
 * `onUndo`, how to change it back.
 */
export class AsyncParserCursor<
  out T,
  Input,
  out E,
  out Chunk = unknown,
  in Literal = never,
> extends AsyncAdapter<unknown, T> {
  /** @internal */
  readonly $cursor: ParserCursor<T, E>;
  private readonly buffer: SlidingBuffer<Data>;
  private readonly rerunner: Rerunner;
  private loan: Loan | undefined;
  private readonly nextItem: Work<T | End> = {
    read: () => {
      this.$cursor.$buffer.beginRun(false);
      return this.$cursor.$step();
    },
  };

  /** @internal */
  constructor(
    method: string,
    source: unknown,
    options: CharsOptions | BytesOptions | undefined,
    open: (settings: CursorSettings, supply: Supply) => ParserCursor<T, E>,
  ) {
    const chunks = asChunks(source);
    super(method, chunks as AsyncSource<unknown>);
    const supply = {
      source: {
        $next: () => this.nextChunk(),
        $close: () => this.closeSource(),
      },
      isAsync: true,
      keepsAll: chunks !== source,
      partsWithChunks: (source as { readableObjectMode?: unknown }).readableObjectMode === false,
      adviceOnLength: method.startsWith("json") ? undefined : READ_AS_SECTION,
    };
    this.$cursor = open(resolveOptions(this, method, options), supply);
    this.buffer = this.$cursor.$buffer as SlidingBuffer<Data>;
    this.loan = Loan.of(this.source, this.buffer.inflow.intake.decoder);
    this.rerunner = new Rerunner(this.$cursor, () => this.$wake());
  }

  /**
   * Runs a parser from here, as the sync `parse` does. It holds all that the parser reads. Overlapping
   * calls are answered in order.
   *
   * @example
   * ```ts
   * await charsAsync(["4", "2;"]).parse((input) => input.nextUntil(";")); // => Ok("42")
   * ```
   */
  async parse<R>(fn: (input: Input) => R): Promise<Result<R, ParseError | E>> {
    const work = { read: () => this.$cursor.parse(fn as (input: unknown) => R) };
    return this.$request(() => this.$poll(work));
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
    return new AsyncReaderIter<R, E>(
      this,
      new RecordReader(this, this.$cursor, fn, options),
      "owned",
    );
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
    const reader = new RecordReader<R, E>(undefined, cursor, fn, options, cursor.$endTest(end));
    return new AsyncReaderIter(this, reader, "borrowed");
  }

  /**
   * The next `count` code points or bytes, as chunks that come as soon as they have arrived, and are never
   * held. It borrows this iterator, whose next step skips what is left of them. If the input ends first,
   * the last item is an `Err`. Call it between runs of a parser, not inside one.
   *
   * @example
   * ```ts
   * await charsAsync(["ab", "cd"]).section(3).tryCollect(); // => Ok(["ab", "c"])
   * ```
   */
  section(count: number): AsyncIter<Result<Chunk, ParseError | E>> {
    const reader = countedSection<Data, E>(this.bufferFor("section"), count);
    return new AsyncReaderIter(this, reader as Reader<Chunk, E>, "borrowed");
  }

  /**
   * A `section` of all before `literal`, which stays. If the input ends first, the last item is an `Err`.
   *
   * @example
   * ```ts
   * await charsAsync(["a-", "-b"]).sectionUntil("--").tryCollect(); // => Ok(["a"])
   * ```
   */
  sectionUntil(literal: Literal): AsyncIter<Result<Chunk, ParseError | E>> {
    const reader = delimitedSection<Data, E>(this.bufferFor("sectionUntil"), literal);
    return new AsyncReaderIter(this, reader as Reader<Chunk, E>, "borrowed");
  }

  /**
   * All that is unread, as chunks: what was buffered, and then the source's. It owns this iterator. Call it
   * between runs of a parser, not inside one.
   *
   * @example
   * ```ts
   * const input = charsAsync(["ab", "cd"]);
   * await input.next();
   * await input.rest().tryCollect(); // => Ok(["b", "cd"])
   * ```
   */
  rest(): AsyncIter<Result<Chunk, ParseError | E>> {
    const reader = restSection<Data, E>(this.bufferFor("rest"));
    return new AsyncReaderIter(this, reader as Reader<Chunk, E>, "owned");
  }

  /** @internal */
  $poll<R>(work: Work<R>): R | Wait {
    const answer = this.rerunner.poll(work);
    if (this.loan !== undefined && this.hasUsedAll) this.settleLoan();
    return typeof answer === "symbol" && answer === WAIT ? this.$wait() : answer;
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
  override $stop(): Sources {
    // The buffer first, because the cursor ignores a close while a run has stalled.
    this.rerunner?.close();
    this.$cursor?.$close();
    return super.$stop();
  }

  private get hasUsedAll(): boolean {
    const { inflow, position, pages } = this.buffer;
    return inflow.state === "ended" && position === pages.end;
  }

  private nextChunk(): unknown {
    const chunk = this.source.$next();
    this.loan?.add(chunk, this.buffer.pages.start);
    return chunk;
  }

  private settleLoan(): void {
    this.loan?.settle(this.buffer.position);
    this.loan = undefined;
  }

  private closeSource(): void {
    this.settleLoan();
    // Once this is closing, the source has its turn in that.
    if (!this.$closed) this.source.$end();
  }

  private bufferFor(method: string): InputBuffer<Data> {
    const buffer = this.$cursor.$buffer;
    if (buffer.isInParser || !this.$requests?.isBusy) return buffer;
    throw new TypeError(`${method}: an earlier parse or next is still pending; await it first`);
  }
}

/** The items of a reader, which works on the sync cursor of `input`. */
class AsyncReaderIter<R, E> extends AsyncStage<Result<R, ParseError | E>> {
  private readonly owned: AsyncIter<unknown>[];

  constructor(
    private readonly input: AsyncParserCursor<unknown, unknown, E>,
    private readonly reader: Reader<R, E>,
    ownership: "owned" | "borrowed",
  ) {
    super();
    this.owned = ownership === "owned" ? [input] : [];
  }

  /** @internal */
  $step(): Poll<Result<R, ParseError | E>> {
    const item = this.input.$poll(this.reader);
    // After a last `Err` the source stays open until the next pull, so that a server can still answer.
    return isSignal(item) && item === WAIT ? this.$wait() : item;
  }

  /** @internal */
  override $stop(): Sources {
    this.input.$abandon(this.reader);
    return this.owned;
  }

  /** @internal */
  override $release(): unknown {
    return this.owned[0]?.$close();
  }
}

/** The iterator of {@link charsAsync}. */
export type AsyncCharsIter<E = unknown> = AsyncParserCursor<
  string,
  CharsIter<E>,
  E,
  string,
  string
>;

/** The iterator of {@link bytesAsync}. */
export type AsyncBytesIter<E = unknown> = AsyncParserCursor<
  number,
  BytesIter<E>,
  E,
  Uint8Array,
  ByteLiteral
>;

/**
 * The code points of any sync or async source of chunks, such as a socket or the body of a `fetch`. Its
 * `parse` and `records` run the same functions as those of `chars`.
 *
 * @example
 * ```ts
 * const word = (input: CharsIter) => (input.eat(" ") ? None : input.match(/\w+/));
 * await charsAsync(new Response("to be").body!).records(word).tryCollect(); // => Ok(["to", "be"])
 * ```
 */
export function charsAsync<Input extends string | Binary | AsyncSource<Chunk>>(
  source: Input,
  options?: CharsOptions,
): AsyncCharsIter<TextError | ReadError<AsyncChunkError<Input>>> {
  return openChars("charsAsync", source, options);
}

function openChars(method: string, source: unknown, options?: CharsOptions): AsyncCharsIter<never> {
  const open = (settings: CursorSettings, supply: Supply): CharsIter<never> =>
    new CharsIter(streamText(method, settings, supply));
  return new AsyncParserCursor<string, CharsIter<never>, never, string, string>(
    method,
    source,
    options,
    open,
  );
}

/**
 * `jsonItems` over what {@link charsAsync} reads. An element comes as soon as it has arrived.
 *
 * @example
 * ```ts
 * await jsonItemsAsync(new Response("[1, [2]]").body!).tryCollect(); // => Ok([1, [2]])
 * ```
 */
export function jsonItemsAsync<Input extends string | Binary | AsyncSource<Chunk>>(
  source: Input,
  options?: JsonItemsOptions,
): AsyncIter<Result<unknown, ParseError | TextError | ReadError<AsyncChunkError<Input>>>> {
  const input = openChars("jsonItemsAsync", source, options);
  const buffer = input.$cursor.$buffer as InputBuffer<string>;
  const reader = new JsonItemsReader<never>(input, "jsonItemsAsync", buffer, options);
  return new AsyncReaderIter(input, reader, "owned");
}

/**
 * The bytes of any sync or async source of chunks. Its `parse` and `records` run the same functions as
 * those of `bytes`.
 *
 * @example
 * ```ts
 * await bytesAsync([Uint8Array.of(1), Uint8Array.of(2)]).parse((input) => input.uint16()); // => Ok(258)
 * ```
 */
export function bytesAsync<Input extends Binary | AsyncSource<Binary | Result<Binary, unknown>>>(
  source: Input,
  options?: BytesOptions,
): AsyncBytesIter<ReadError<AsyncChunkError<Input>>> {
  const open = (settings: CursorSettings, supply: Supply): BytesIter<never> =>
    new BytesIter(streamBytes("bytesAsync", settings, supply));
  return new AsyncParserCursor<number, never, never, Uint8Array, ByteLiteral>(
    "bytesAsync",
    source,
    options,
    open,
  );
}
