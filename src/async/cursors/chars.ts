import type { AsyncSource } from "../../contract/async-types.js";
import type { InputBuffer } from "../../parse/buffer/input-buffer.js";
import { streamText } from "../../parse/buffer/open.js";
import { CharsIter } from "../../parse/cursors/chars.js";
import type { ParseError } from "../../parse/diagnostics/parse-error.js";
import { type JsonItemsOptions, JsonItemsReader } from "../../parse/json/items.js";
import { type CharsOptions, type ReadError, resolveOptions } from "../../parse/options.js";
import type { Binary } from "../../text/bytes.js";
import { asChunks, type Chunk } from "../../text/input.js";
import type { TextError } from "../../text/text-error.js";
import type { Result } from "../../values/index.js";
import type { AsyncIter } from "../core/iter.js";
import type { AsyncChunkError } from "../sources/text.js";
import { AsyncParserCursor, AsyncReaderIter } from "./parsing.js";
import { READ_AS_SECTION, streaming } from "./streaming.js";

/** The iterator of {@link charsAsync}. */
export type AsyncCharsIter<E = unknown> = AsyncParserCursor<
  string,
  CharsIter<E>,
  E,
  string,
  string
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
  return openChars("charsAsync", source, options, READ_AS_SECTION);
}

function openChars(
  method: string,
  given: unknown,
  options?: CharsOptions,
  adviceOnLength?: string,
): AsyncCharsIter<never> {
  return new AsyncParserCursor<string, CharsIter<never>, never, string, string>(
    method,
    asChunks(given) as AsyncSource<unknown>,
    (owner, source) =>
      streaming<string, never>(owner, source, given, (supply) => {
        const settings = resolveOptions(owner, method, options);
        return new CharsIter<never>(streamText(method, settings, { ...supply, adviceOnLength }));
      }),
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
