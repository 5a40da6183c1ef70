import { fromUnits } from "../../text/bytes.js";
import { LineCutter } from "../../text/cutters/lines.js";
import { Decoding } from "../../text/decoder.js";
import type { ChunkError, TextInput } from "../../text/input.js";
import type { SplitOptions } from "../../text/options.js";
import { TextReader } from "../../text/reader.js";
import type { TextError } from "../../text/text-error.js";
import { Ok, type Result } from "../../values/index.js";
import type { Iter } from "../core/iter.js";
import { TextIter } from "./text-iter.js";

// Each byte travels as one character, so that the line cutter serves bytes too.

const asUtf8Units = (text: string): string => fromUnits(new TextEncoder().encode(text));

function toBytes(units: string): Uint8Array {
  const bytes = new Uint8Array(units.length);
  for (let i = 0; i < units.length; i++) bytes[i] = units.charCodeAt(i);
  return bytes;
}

class ByteUnits extends Decoding {
  protected writeBytes(bytes: Uint8Array): void {
    if (bytes.length > 0) this.pieces.push(fromUnits(bytes));
  }

  protected writeText(text: string): void {
    this.pieces.push(asUtf8Units(text));
  }
}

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
  const units = new TextIter("byteLines", input, options, (method, settings) => {
    const separator = settings.separator && asUtf8Units(settings.separator);
    const cutter = new LineCutter({ ...settings, separator });
    return new TextReader<ChunkError<Input>>(method, new ByteUnits(), cutter, settings.maxLength);
  });
  return units.map((line) => (line.kind === "ok" ? Ok(toBytes(line.value)) : line));
}
