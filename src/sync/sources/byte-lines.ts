import type { ChunkError, TextInput } from "../../text/input.js";
import type { SplitOptions } from "../../text/options.js";
import { byteLineReader, unitsToBytes } from "../../text/readers.js";
import type { TextError } from "../../text/text-error.js";
import type { Result } from "../../values/index.js";
import type { Iter } from "../core/iter.js";
import { TextIter } from "./text-iter.js";

/**
 * Splits bytes into lines without decoding them, so a byte-order mark stays and nothing is invalid.
 * Strings, and `separator`, count as UTF-8. Each line is a fresh array. It holds one chunk and one
 * line.
 *
 * @example
 * ```ts
 * byteLines("a\nb").oks().collect(); // => [new Uint8Array([97]), new Uint8Array([98])]
 * ```
 */
export function byteLines<Input extends TextInput>(
  input: Input,
  options?: SplitOptions,
): Iter<Result<Uint8Array, TextError | ChunkError<Input>>> {
  return new TextIter<ChunkError<Input>>("byteLines", input, options, byteLineReader).mapOk(
    unitsToBytes,
  );
}
