import type { AsyncSource } from "../../contract/async-types.js";
import { type End, isSignal, type Poll, WAIT, type Wait } from "../../contract/signals.js";
import type { Data } from "../../parse/buffer/medium.js";
import { streamBytes, streamText } from "../../parse/buffer/open.js";
import type { SlidingBuffer, Supply } from "../../parse/buffer/sliding-buffer.js";
import { BytesIter } from "../../parse/bytes.js";
import { CharsIter } from "../../parse/chars.js";
import type { ParserCursor } from "../../parse/cursor.js";
import type { ParseError } from "../../parse/diagnostics/parse-error.js";
import {
  type BytesOptions,
  type CharsOptions,
  type CursorSettings,
  type ReadError,
  type RecordsOptions,
  resolveOptions,
} from "../../parse/options.js";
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
  private readonly rerunner: Rerunner;
  private readonly nextItem = (): T | End => {
    this.cursor.$buffer.beginRun(false);
    return this.cursor.$step();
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
        $next: () => this.source.$next(),
        // Once this is closing, the source has its turn in that.
        $close: () => this.$closed || this.source.$end(),
      },
      isAsync: true,
      isWhole: chunks !== source,
    };
    this.cursor = open(resolveOptions(this, method, options), supply);
    this.rerunner = new Rerunner(this.cursor.$buffer as SlidingBuffer<Data>, () => this.$wake());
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
    const work = (): Result<R, ParseError | E> => this.cursor.parse(fn as (input: unknown) => R);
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
    // The buffer first, because the cursor ignores a close while a run has stalled.
    this.cursor?.$buffer.close();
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
    if (this.reader.state === "finished" && !isSignal(item)) closeQuietly([this.input]);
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
  const open = (settings: CursorSettings, supply: Supply): CharsIter<never> =>
    new CharsIter(streamText("charsAsync", settings, supply));
  return new AsyncParserCursor<string, never, never>("charsAsync", source, options, open);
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
  return new AsyncParserCursor<number, never, never>("bytesAsync", source, options, open);
}
