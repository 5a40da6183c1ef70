import type { AsyncSource } from "../../contract/async-types.js";
import type { InputBuffer } from "../../parse/buffer/input-buffer.js";
import type { ParseError } from "../../parse/diagnostics/parse-error.js";
import {
  entriesReader,
  type JsonEntriesOptions,
  type JsonEntry,
} from "../../parse/json/entries.js";
import { itemsReader, type JsonItemsOptions } from "../../parse/json/items.js";
import type { JsonOptions, JsonReaderMaker } from "../../parse/json/reader.js";
import type { ReadError } from "../../parse/options.js";
import type { Binary } from "../../text/bytes.js";
import type { Chunk } from "../../text/input.js";
import type { TextError } from "../../text/text-error.js";
import type { Result } from "../../values/index.js";
import type { AsyncIter } from "../core/iter.js";
import type { AsyncChunkError } from "../sources/text.js";
import { openChars } from "./chars.js";
import { asyncReaderIter } from "./parser.js";

function readJsonAsync<Options extends JsonOptions<unknown>>(
  method: string,
  source: unknown,
  options: Options | undefined,
  makeReader: JsonReaderMaker<Options>,
): AsyncIter<Result<never, ParseError>> {
  const input = openChars(method, source, options);
  const buffer = input.$cursor.$buffer as InputBuffer<string>;
  return asyncReaderIter(
    input,
    makeReader(input, method, buffer, options),
    "owned",
    options?.onSkip,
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
export function jsonItemsAsync<Input extends string | Binary | AsyncSource<Chunk>, T = unknown>(
  source: Input,
  options?: JsonItemsOptions<T>,
): AsyncIter<Result<T, ParseError | TextError | ReadError<AsyncChunkError<Input>>>> {
  return readJsonAsync("jsonItemsAsync", source, options, itemsReader);
}

/**
 * `jsonEntries` over what {@link charsAsync} reads. A value comes as soon as it has arrived.
 *
 * @example
 * ```ts
 * await jsonEntriesAsync(new Response('{ "a": 1 }').body!).tryCollect(); // => Ok([{ path: ["a"], value: 1 }])
 * ```
 */
export function jsonEntriesAsync<Input extends string | Binary | AsyncSource<Chunk>, T = unknown>(
  source: Input,
  options?: JsonEntriesOptions<T>,
): AsyncIter<Result<JsonEntry<T>, ParseError | TextError | ReadError<AsyncChunkError<Input>>>> {
  return readJsonAsync("jsonEntriesAsync", source, options, entriesReader);
}
