import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import { isSkip } from "../../contract/signals.js";
import type { Binary } from "../../text/bytes.js";
import { asChunks, type Chunk } from "../../text/input.js";
import { type LinesOptions, settle } from "../../text/options.js";
import { lineReader, type TextReader } from "../../text/reader.js";
import type { TextError } from "../../text/text-error.js";
import type { Result } from "../../values/index.js";
import type { ErrOf } from "../../values/result.js";
import { AsyncAdapter } from "../core/adapter.js";
import { closeQuietly } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import { type Poll, WAIT } from "../core/pending.js";

/** Feeds a {@link TextReader} from an async source. */
class AsyncLinesIter<E> extends AsyncAdapter<Chunk<E>, Result<string, TextError | E>> {
  private readonly reader: TextReader<E>;

  constructor(method: string, chunks: AsyncSource<Chunk<E>>, options: LinesOptions | undefined) {
    super(method, chunks);
    this.reader = lineReader(method, settle(this, method, options));
  }

  /** @internal */
  $step(): Poll<Result<string, TextError | E>> {
    const { reader, source } = this;
    let item = reader.read();
    for (; isSkip(item); item = reader.read()) {
      const chunk = source.$next();
      if (chunk === WAIT) return WAIT;
      reader.write(chunk);
    }
    if (reader.failed) closeQuietly([source]);
    return item;
  }
}

/** `linesAsync`, on behalf of `method`. */
export function splitLines<E>(
  method: string,
  chunks: AsyncSource<Chunk<E>>,
  options: LinesOptions | undefined,
): AsyncIter<Result<string, TextError | E>> {
  return new AsyncLinesIter(method, chunks, options);
}

/** The error type of an input's chunks. A Node stream's chunks are untyped, and not `Result`s. */
export type AsyncChunkError<Input> =
  unknown extends AsyncItemOf<Input> ? never : ErrOf<AsyncItemOf<Input>>;

/**
 * `lines` over any sync or async source of chunks, such as the body of a `fetch`. A source
 * that throws, as a failing stream does, makes it throw: put `caught()` before it to get an `Err`.
 *
 * @example
 * ```ts
 * await linesAsync(new Response("a\r\nb").body!).tryCollect(); // => Ok(["a", "b"])
 * ```
 */
export function linesAsync<Input extends string | Binary | AsyncSource<Chunk>>(
  input: Input,
  options?: LinesOptions,
): AsyncIter<Result<string, TextError | AsyncChunkError<Input>>> {
  return splitLines(
    "linesAsync",
    asChunks(input) as AsyncSource<Chunk<AsyncChunkError<Input>>>,
    options,
  );
}
