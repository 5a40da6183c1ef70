import type { Chunk, ChunkError, TextInput } from "../../text/input.js";
import type { LinesOptions } from "../../text/options.js";
import { lineReader, type ReaderMaker } from "../../text/readers.js";
import { TextIter } from "./text-iter.js";

/**
 * The iterator of {@link lines}. `E` is the error type of its chunks.
 *
 * @example
 * ```ts
 * new LinesIter("a\nb").collect(); // => [Ok("a"), Ok("b")]
 * ```
 */
export class LinesIter<out E = never> extends TextIter<E> {
  constructor(input: TextInput<Chunk<E>>, options?: LinesOptions);
  /** @internal */
  constructor(
    input: TextInput<Chunk<E>>,
    options: LinesOptions | undefined,
    method: string,
    makeReader: ReaderMaker,
  );
  constructor(
    input: TextInput<Chunk<E>>,
    options?: LinesOptions,
    method = "lines",
    makeReader = lineReader,
  ) {
    super(method, input, options, makeReader);
  }
}

/**
 * Splits text or bytes into lines, at LF, CRLF or CR. A byte-order mark picks the encoding and is
 * dropped. A line with invalid bytes is an `Err`, and the rest still arrive. An `Err` chunk, or a
 * line past `maxLength`, is the last item. It holds one chunk and one line.
 *
 * @example
 * ```ts
 * lines(["one\r", "\ntw", "o"]).collect(); // => [Ok("one"), Ok("two")]
 * ```
 */
export function lines<Input extends TextInput>(
  input: Input,
  options?: LinesOptions,
): LinesIter<ChunkError<Input>> {
  return new LinesIter(input as TextInput<Chunk<ChunkError<Input>>>, options);
}
