import { concat, keep, NO_BYTES, partOf } from "../bytes.js";
import type { Codec, Piece, Tally } from "./codec.js";

/** The most bytes that one verdict rests on. */
const SAMPLE = 32;
/** How far into the input a sign other than NUL counts. */
const REACH = 1024;

/** The high byte of UTF-16 for Latin, Greek, Cyrillic, Hebrew or Arabic: a control code in UTF-8. */
const isHighByte = (byte: number): boolean => byte < 0x08;
/** The high bytes of the scripts whose UTF-16 is valid UTF-8: ASCII, Cyrillic and Arabic. */
const isSign = (byte: number): boolean => byte === 0 || byte === 4 || byte === 6;
const isLineEnd = (byte: number): boolean => byte === 0x0a || byte === 0x0d;

export type Wide = "UTF-16" | "UTF-32";

/** What the bytes from a sign are, or how many of them are harmless, or `undefined` for "not yet". */
type Verdict = Wide | number | undefined;

function judgeUtf16(bytes: Uint8Array, sign: number, last: boolean, evenSize: boolean): Verdict {
  let [hits, misses] = [1, 0];
  for (let i = 1; i < SAMPLE; i++) {
    const byte: number | undefined = bytes[sign + i];
    if (byte === undefined) {
      if (!last) return undefined;
      return evenSize && hits > misses + 1 ? "UTF-16" : i;
    }
    if (i % 2 === 0) {
      if (isHighByte(byte)) hits++;
      else if (++misses > hits || isLineEnd(byte)) return i;
    } else if (byte === 0) {
      while (bytes[sign + i + 1] === 0) i++;
      return i;
    } else if (isLineEnd(byte)) {
      // In UTF-16 a line end has a NUL beside it, which settles the matter.
      if (hits > 1 && bytes[sign + i - 1] === 0) return "UTF-16";
      if (hits === 1 && bytes[sign] !== 0) return i;
      if (sign + i + 1 === bytes.length && !last) return undefined;
      return bytes[sign + i + 1] === 0 ? "UTF-16" : i;
    }
  }
  return hits > misses ? "UTF-16" : SAMPLE;
}

/** Whether the input begins with two characters of UTF-32, going by the bytes from its first NUL. */
function judgeUtf32(bytes: Uint8Array, sign: number, last: boolean): boolean | undefined {
  const sample = bytes.subarray(sign, sign + 7);
  if (!sample.every((byte, i) => (byte === 0) !== (i === 3))) return false;
  return sample.length === 7 || (last ? false : undefined);
}

/**
 * Stands before the UTF-8 codec, to stop UTF-16 or UTF-32 without a mark, which is often valid UTF-8.
 *
 * Ordinary text passes at once, so an interactive line never waits. Only what follows a sign is held
 * back, and only while it keeps the pattern. No verdict depends on how the chunks are cut.
 */
export class WideWatch implements Codec {
  found: Wide | undefined;
  /** The bytes from an undecided sign on, and where in the input they start. */
  private held = NO_BYTES;
  private offset: number;
  private passed: number;

  constructor(
    private readonly utf8: Codec,
    offset: number,
  ) {
    this.offset = offset;
    this.passed = offset;
  }

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void, tally?: Tally): void {
    if (this.found) return;
    const { offset } = this;
    const bytes = concat(this.held, chunk);
    let sign = this.nextSign(bytes, 0);
    for (; sign < bytes.length;) {
      const utf32 = offset + sign < 2 && judgeUtf32(bytes, sign, last);
      const verdict =
        utf32 === false
          ? judgeUtf16(bytes, sign, last, (offset + bytes.length) % 2 === 0)
          : utf32 && "UTF-32";
      if (typeof verdict !== "number") {
        this.found = verdict;
        break;
      }
      sign = this.nextSign(bytes, sign + verdict);
    }
    // A NUL may end a message, so it passes. One in the first character is more likely a sign.
    const harmless = Math.min(offset + sign < 2 ? sign : sign + 1, bytes.length);
    this.utf8.decode(
      partOf(bytes, this.passed - offset, harmless),
      last && !this.found,
      emit,
      tally,
    );
    this.passed = offset + harmless;
    this.held = keep(bytes, sign);
    this.offset += sign;
  }

  private nextSign(bytes: Uint8Array, from: number): number {
    let at = from;
    for (const near = Math.min(REACH - this.offset, bytes.length); at < near; at++) {
      if (isSign(bytes[at])) return at;
    }
    if (bytes[at] !== 0) at = bytes.indexOf(0, at);
    return at < 0 ? bytes.length : at;
  }
}
