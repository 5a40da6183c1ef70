import { concat, fromUnits, keep, NO_BYTES } from "../bytes.js";
import { type Codec, emitMarking, LONE_SURROGATES, type Piece, type Tally } from "./codec.js";

/**
 * How one legacy encoding lays out its characters, as the WHATWG Encoding Standard has it.
 * Bytes below 0x80 that start a sequence are ASCII in all of them.
 */
export interface Scheme {
  /** How long the sequence at `at` is, as far as the bytes at hand show. */
  length(bytes: Uint8Array, at: number): number;
  /** The text of a whole sequence, or `""` if it has none. */
  text(sequence: Uint8Array): string;
}

/** A lone surrogate, which no sequence gives, holds the place of an invalid one. */
const FAULT = "\ud800";

/** Every encoding but the UTFs and ISO-2022-JP. */
export class LegacyCodec implements Codec {
  private held = NO_BYTES;
  /** The text of each sequence of one or two bytes that has been met. */
  private readonly known = new Map<number, string>();

  /** `usualSize` is how many bytes most characters outside ASCII take. */
  constructor(
    private readonly scheme: Scheme,
    private readonly usualSize: number,
  ) {}

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void, tally?: Tally): void {
    const bytes = concat(this.held, chunk);
    const units = new Uint16Array(bytes.length);
    let [at, size, faulty] = [0, 0, false];
    while (at < bytes.length) {
      if (bytes[at] < 0x80) {
        units[size++] = bytes[at++];
        continue;
      }
      let length = this.scheme.length(bytes, at);
      const complete = at + length <= bytes.length;
      if (!complete && !last) break;
      let text = complete ? this.textAt(bytes, at, length) : "";
      if (text === "") {
        // An ASCII byte that broke the sequence may be a line end, so it is read again.
        if (complete && length < 4 && bytes[at + length - 1] < 0x80) length--;
        [text, faulty] = [FAULT, true];
      }
      for (let i = 0; i < text.length; i++) units[size++] = text.charCodeAt(i);
      length = Math.min(length, bytes.length - at);
      const excess = length - text.length * this.usualSize;
      if (excess !== 0) tally?.noteOdd(size, excess);
      at += length;
    }
    if (tally) tally.bytes += at;
    this.held = keep(bytes, at);
    const text = fromUnits(units.subarray(0, size));
    if (faulty) emitMarking(text, LONE_SURROGATES, emit);
    else emit(text);
  }

  private textAt(bytes: Uint8Array, at: number, length: number): string {
    if (length > 2) return this.scheme.text(bytes.subarray(at, at + length));
    const code = length === 1 ? bytes[at] : (bytes[at] << 8) | bytes[at + 1];
    let text = this.known.get(code);
    if (text === undefined) {
      this.known.set(code, (text = this.scheme.text(bytes.subarray(at, at + length))));
    }
    return text;
  }
}

/** Looks sequences up in the runtime's table for `encoding`. */
export function runtimeTable(encoding: string): Scheme["text"] {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return (sequence) => {
    try {
      decoder ??= new TextDecoder(encoding, { fatal: true });
      // Streaming keeps Node 20 from reading windows-1252 as Latin-1.
      return decoder.decode(sequence, { stream: true }) + decoder.decode();
    } catch {
      decoder = undefined;
      return "";
    }
  };
}

export const within = (byte: number, low: number, high: number): boolean =>
  byte >= low && byte <= high;
