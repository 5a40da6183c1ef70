import type { ChunkError, TextInput } from "../../text/input.js";
import type { DecodeOptions } from "../../text/options.js";
import { isSameFault, pieceReader } from "../../text/readers.js";
import type { TextError } from "../../text/text-error.js";
import type { Result } from "../../values/index.js";
import type { Iter } from "../core/iter.js";
import { TextIter } from "./text-iter.js";

/**
 * Decodes bytes into pieces of text, none of which splits a character. It picks the encoding as
 * {@link lines} does. Each run of invalid bytes is an `Err` in its place, and the rest still
 * arrives.
 *
 * @example
 * ```ts
 * decode(new Uint8Array([0x80, 0x35]), { encoding: "windows-1252" }).orThrow().join(""); // => "€5"
 * ```
 */
export function decode<Input extends TextInput>(
  input: Input,
  options?: DecodeOptions,
): Iter<Result<string, TextError | ChunkError<Input>>> {
  return new TextIter<ChunkError<Input>>("decode", input, options, pieceReader).dedup(isSameFault);
}
