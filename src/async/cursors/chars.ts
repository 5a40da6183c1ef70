import type { AsyncSource } from "../../contract/async-types.js";
import { streamText } from "../../parse/buffer/open.js";
import { CharsIter } from "../../parse/cursors/chars.js";
import type { CharsInput } from "../../parse/cursors/inputs.js";
import type { CharsOptions, ReadError } from "../../parse/options.js";
import type { Place } from "../../parse/place.js";
import type { Binary } from "../../text/bytes.js";
import { asChunks, type Chunk } from "../../text/input.js";
import type { TextError } from "../../text/text-error.js";
import type { AsyncChunkError } from "../sources/text.js";
import { AsyncParserCursor } from "./parsing.js";
import { READ_AS_SECTION, streaming } from "./streaming.js";

/** The iterator of {@link charsAsync}. */
export type AsyncCharsIter<E = unknown> = AsyncParserCursor<
  string,
  CharsInput<E>,
  E,
  string,
  string,
  Place
>;

/**
 * The code points of any sync or async source of chunks, such as a socket or the body of a `fetch`. Its
 * `parseAll`, `parseNext` and `records` run the same functions as those of `chars`.
 *
 * @example
 * ```ts
 * const word = (input: CharsInput) => (input.eat(" ") ? None : input.match(/\w+/));
 * await charsAsync(new Response("to be").body!).records(word).tryCollect(); // => Ok(["to", "be"])
 * ```
 */
export function charsAsync<Input extends string | Binary | AsyncSource<Chunk>>(
  source: Input,
  options?: CharsOptions,
): AsyncCharsIter<TextError | ReadError<AsyncChunkError<Input>>> {
  return openChars("charsAsync", source, options, READ_AS_SECTION);
}

export function openChars(
  method: string,
  given: unknown,
  options?: CharsOptions,
  adviceOnLength?: string,
): AsyncCharsIter<never> {
  return new AsyncParserCursor<string, CharsInput<never>, never, string, string, Place>(
    method,
    asChunks(given) as AsyncSource<unknown>,
    (owner, source) =>
      streaming<string, never>(owner, source, given, (supply) => {
        const advised = { ...supply, adviceOnLength };
        return new CharsIter<never>(streamText(owner, method, advised, options));
      }),
  );
}
