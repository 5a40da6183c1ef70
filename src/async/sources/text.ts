import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import { isPartial } from "../../contract/fate.js";
import { END, isSkip, type Poll, WAIT } from "../../contract/signals.js";
import { unlessSkipped } from "../../contract/skipped.js";
import { jsonArrayRule } from "../../sync/index.js";
import type { Binary } from "../../text/bytes.js";
import { asChunks, type Chunk } from "../../text/input.js";
import {
  type DecodeOptions,
  type LinesOptions,
  resolveTextOptions,
  type SplitOptions,
  type WordsOptions,
} from "../../text/options.js";
import type { TextReader } from "../../text/reader.js";
import {
  byteLineReader,
  isSameFault,
  lineReader,
  pieceReader,
  type ReaderMaker,
  unitsToBytes,
  wordReader,
} from "../../text/readers.js";
import type { TextError } from "../../text/text-error.js";
import type { Result } from "../../values/index.js";
import type { ErrOf } from "../../values/result.js";
import { AsyncTransform } from "../adapters/transform.js";
import { Loan } from "../bridges/loan.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import { adoptAsync } from "./from.js";

type AsyncTextInput = string | Binary | AsyncSource<Chunk>;

/** The error type of an input's chunks. A Node stream's chunks are untyped, and not `Result`s. */
export type AsyncChunkError<Input> =
  unknown extends AsyncItemOf<Input> ? never : ErrOf<AsyncItemOf<Input>>;

type Items<T, Input> = AsyncIter<Result<T, TextError | AsyncChunkError<Input>>>;

/** Feeds a {@link TextReader} from an async source. */
class AsyncTextIter<E> extends AsyncAdapter<Chunk<E>, Result<string, TextError | E>> {
  private readonly reader: TextReader<E>;
  private readonly loan: Loan | undefined;

  constructor(
    method: string,
    input: unknown,
    options: LinesOptions | undefined,
    makeReader: ReaderMaker,
  ) {
    super(method, asChunks(input) as AsyncSource<Chunk<E>>);
    this.reader = makeReader(method, resolveTextOptions(this, method, options));
    this.loan = Loan.of(this.source, this.reader.decoder);
  }

  /** @internal */
  $step(): Poll<Result<string, TextError | E>> {
    const { reader, source } = this;
    let item = reader.read();
    for (; isSkip(item); item = reader.read()) {
      const chunk = source.$next(this);
      if (chunk === WAIT) return WAIT;
      // The line that is unfinished was only cut off.
      if (chunk === END && isPartial(this)) return END;
      this.loan?.add(chunk, reader.used);
      reader.write(chunk);
    }
    // After a last `Err` the source stays open until the next pull, so that a server can still answer.
    return item as Poll<Result<string, TextError | E>>;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.loan?.settle(this.reader.used);
    return this.$lastingSources();
  }
}

/** `linesAsync`, on behalf of `method`. */
export function splitLines<E>(
  method: string,
  chunks: AsyncTextInput,
  options: LinesOptions | undefined,
  makeReader: ReaderMaker,
): AsyncIter<Result<string, TextError | E>> {
  const all = new AsyncTextIter<E>(method, chunks, options, makeReader);
  return options?.onSkip ? all.filter(unlessSkipped(options.onSkip)) : all;
}

/**
 * `lines` over any sync or async source of chunks, such as the body of a `fetch`. A source
 * that throws, as a failing stream does, makes it throw: put `caught()` before it to get an `Err`.
 *
 * @example
 * ```ts
 * await linesAsync(new Response("a\r\nb").body!).tryCollect(); // => Ok(["a", "b"])
 * ```
 */
export function linesAsync<Input extends AsyncTextInput>(
  input: Input,
  options?: LinesOptions,
): Items<string, Input> {
  return splitLines("linesAsync", input, options, lineReader);
}

/**
 * `words` over what {@link linesAsync} reads. It holds one chunk and one word.
 *
 * @example
 * ```ts
 * await wordsAsync(["to b", "e"]).tryCollect(); // => Ok(["to", "be"])
 * ```
 */
export function wordsAsync<Input extends AsyncTextInput>(
  input: Input,
  options?: WordsOptions,
): Items<string, Input> {
  return splitLines("wordsAsync", input, options, wordReader);
}

/**
 * `decode` over what {@link linesAsync} reads. It holds one chunk.
 *
 * @example
 * ```ts
 * await decodeAsync([Uint8Array.of(0xc3), Uint8Array.of(0xa9)]).tryCollect(); // => Ok(["é"])
 * ```
 */
export function decodeAsync<Input extends AsyncTextInput>(
  input: Input,
  options?: DecodeOptions,
): Items<string, Input> {
  return new AsyncTextIter<AsyncChunkError<Input>>(
    "decodeAsync",
    input,
    options,
    pieceReader,
  ).dedup(isSameFault);
}

/**
 * `byteLines` over what {@link linesAsync} reads. It holds one chunk and one line.
 *
 * @example
 * ```ts
 * await byteLinesAsync(["a\n"]).tryCollect(); // => Ok([Uint8Array.of(97)])
 * ```
 */
export function byteLinesAsync<Input extends AsyncTextInput>(
  input: Input,
  options?: SplitOptions,
): Items<Uint8Array, Input> {
  return splitLines<AsyncChunkError<Input>>("byteLinesAsync", input, options, byteLineReader).mapOk(
    unitsToBytes,
  );
}

/**
 * Yields strings that join to the compact JSON of the items as an array, an item at a time.
 *
 * @example
 * ```ts
 * await jsonArrayAsync([1, Promise.resolve("a")]).join(""); // => '[1,"a"]'
 * ```
 */
export function jsonArrayAsync(source: AsyncSource<unknown>): AsyncIter<string> {
  return new AsyncTransform<unknown, string>(adoptAsync("jsonArrayAsync", source), jsonArrayRule());
}
