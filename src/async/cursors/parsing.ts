import type { AsyncSource } from "../../contract/async-types.js";
import { type End, isSignal, type Poll, WAIT, type Wait } from "../../contract/signals.js";
import { BytesIter } from "../../parse/bytes.js";
import { CharsIter } from "../../parse/chars.js";
import type { ParseError } from "../../parse/errors/parse-error.js";
import { streamBytes, streamText } from "../../parse/input/open.js";
import type { StreamReel } from "../../parse/input/stream-reel.js";
import type { Data } from "../../parse/input/units.js";
import {
  type BytesOptions,
  type CharsOptions,
  type CursorSettings,
  type ReadError,
  type RecordsOptions,
  settleCursor,
} from "../../parse/options.js";
import type { ParserCursor } from "../../parse/parser.js";
import { RecordReader } from "../../parse/records.js";
import type { Binary } from "../../text/bytes.js";
import { asChunks, type Chunk } from "../../text/input.js";
import type { TextError } from "../../text/text-error.js";
import type { Option, Result } from "../../values/index.js";
import type { SomeOf } from "../../values/option.js";
import { AsyncAdapter } from "../core/adapter.js";
import { closeQuietly } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import type { AsyncChunkError } from "../sources/text.js";
import { Rerunner } from "./rerun.js";

/**
 * An async iterator that runs the parsers of a sync cursor, `Input`. `E` is what the input can fail with.
 *
 * When a step lacks input, the run stops there, and starts again from the beginning of its record once
 * more has come. So a parser should change nothing outside itself before its last read.
 */
export class AsyncParserCursor<out T, Input, out E> extends AsyncAdapter<unknown, T> {
  private readonly cursor: ParserCursor<T, E>;
  private readonly rerunner: Rerunner<Data>;
  private readonly nextItem = (): T | End => (this.cursor.$begin(), this.cursor.$step());

  /** @internal */
  constructor(
    method: string,
    source: unknown,
    options: CharsOptions | BytesOptions | undefined,
    open: (settings: CursorSettings) => ParserCursor<T, E>,
  ) {
    super(method, asChunks(source) as AsyncSource<unknown>);
    this.cursor = open(settleCursor(this, method, options));
    const reel = this.cursor.$reel as StreamReel<Data>;
    // This iterator's own guard does the closing.
    reel.parsers++;
    this.rerunner = new Rerunner(reel, this.source, () => this.$wake());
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
    const { cursor } = this;
    const work = (): Result<R, ParseError | E> => (
      cursor.$begin(),
      cursor.parse(fn as (input: unknown) => R)
    );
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
    options?: RecordsOptions<Input>,
  ): AsyncIter<Result<R, ParseError | E>>;
  records<O extends Option<unknown>>(
    fn: (input: Input) => O,
    options?: RecordsOptions<Input>,
  ): AsyncIter<Result<SomeOf<O>, ParseError | E>>;
  records<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input>,
  ): AsyncIter<Result<R, ParseError | E>> {
    return new AsyncRecordsIter<R, E>(this, new RecordReader(this, this.cursor, fn, options));
  }

  /** @internal */
  $poll<R>(work: () => R): R | Wait {
    const answer = this.rerunner.poll(work);
    return typeof answer === "symbol" && answer === WAIT ? this.$wait() : answer;
  }

  /** @internal */
  $step(): Poll<T> {
    return this.$poll(this.nextItem);
  }

  /** @internal */
  override $stop(): Sources {
    this.rerunner?.stop();
    this.cursor?.$close();
    return super.$stop();
  }
}

class AsyncRecordsIter<R, E> extends AsyncAdapter<unknown, Result<R, ParseError | E>> {
  private readonly read = (): Result<R, ParseError | E> | End => this.reader.read();

  constructor(
    private readonly input: AsyncParserCursor<unknown, unknown, E>,
    private readonly reader: RecordReader<R, E>,
  ) {
    super("records", input);
  }

  /** @internal */
  $step(): Poll<Result<R, ParseError | E>> {
    const item = this.input.$poll(this.read);
    if (this.reader.finished && !isSignal(item)) closeQuietly([this.input]);
    return item;
  }
}

/** The iterator of {@link charsAsync}. */
export type AsyncCharsIter<E = unknown> = AsyncParserCursor<string, CharsIter<E>, E>;

/** The iterator of {@link bytesAsync}. */
export type AsyncBytesIter<E = unknown> = AsyncParserCursor<number, BytesIter<E>, E>;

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
  return new AsyncParserCursor<string, never, never>("charsAsync", source, options, (settings) => {
    return new CharsIter<never>(streamText("charsAsync", settings));
  });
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
  return new AsyncParserCursor<number, never, never>("bytesAsync", source, options, (settings) => {
    return new BytesIter<never>(streamBytes("bytesAsync", settings));
  });
}
