import type { ChunkError, TextInput } from "../../text/input.js";
import type { WordsOptions } from "../../text/options.js";
import { wordReader } from "../../text/readers.js";
import type { TextError } from "../../text/text-error.js";
import type { Result } from "../../values/index.js";
import type { Iter } from "../core/iter.js";
import { TextIter } from "./text-iter.js";

/**
 * Splits text or bytes at white space. It decodes and fails as {@link lines} does, a word at a
 * time, and holds one chunk and one word.
 *
 * @example
 * ```ts
 * words(" to be,\n or").oks().collect(); // => ["to", "be,", "or"]
 * ```
 */
export function words<Input extends TextInput>(
  input: Input,
  options?: WordsOptions,
): Iter<Result<string, TextError | ChunkError<Input>>> {
  return new TextIter("words", input, options, wordReader);
}
