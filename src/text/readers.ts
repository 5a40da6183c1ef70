import type { AnyResult } from "../values/result.js";
import { fromUnits } from "./bytes.js";
import { LineCutter } from "./cutters/lines.js";
import { PieceCutter } from "./cutters/pieces.js";
import { WordCutter } from "./cutters/words.js";
import { Decoder, Decoding } from "./decoder.js";
import type { Settings } from "./options.js";
import { TextReader } from "./reader.js";

// What `lines`, `words`, `decode` and `byteLines` are made of, on both sides.

export type ReaderMaker = <E>(method: string, settings: Settings) => TextReader<E>;

export const lineReader: ReaderMaker = (method, settings) =>
  new TextReader(method, new Decoder(settings), new LineCutter(settings), settings);

export const wordReader: ReaderMaker = (method, settings) =>
  new TextReader(method, new Decoder(settings), new WordCutter(settings), settings);

export const pieceReader: ReaderMaker = (method, settings) =>
  new TextReader(method, new Decoder(settings), new PieceCutter(), { maxLength: Infinity });

/** A run of invalid bytes is one error, even if chunks cut it. */
export const isSameFault = (a: AnyResult, b: AnyResult): boolean =>
  a.isErr() && b.isErr() && String(a) === String(b);

// Each byte travels as one character, so that the line cutter serves bytes too.

const asUtf8Units = (text: string): string => fromUnits(new TextEncoder().encode(text));

export function unitsToBytes(units: string): Uint8Array {
  const bytes = new Uint8Array(units.length);
  for (let i = 0; i < units.length; i++) bytes[i] = units.charCodeAt(i);
  return bytes;
}

class ByteUnits extends Decoding {
  follower(): ByteUnits {
    return new ByteUnits();
  }

  protected writeBytes(bytes: Uint8Array): void {
    if (bytes.length > 0) this.pieces.push(fromUnits(bytes));
  }

  protected writeText(text: string): void {
    this.pieces.push(asUtf8Units(text));
  }
}

export const byteLineReader: ReaderMaker = (method, settings) => {
  const separator = settings.separator && asUtf8Units(settings.separator);
  const cutter = new LineCutter({ ...settings, separator });
  return new TextReader(method, new ByteUnits(), cutter, settings);
};
