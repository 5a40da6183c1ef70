import { concat, keep, NO_BYTES } from "../bytes.js";
import type { Codec, Piece } from "./codec.js";

/** How far into the input to look for a sign of UTF-16, and how much to examine from there. */
const REACH = 1024;
const SAMPLE = 32;

/**
 * The high byte of UTF-16 for Latin, Greek, Cyrillic, Hebrew or Arabic: a control code in UTF-8.
 */
const isHighByte = (byte: number): boolean => byte < 0x08;
const isLineEnd = (byte: number): boolean => byte === 0x0a || byte === 0x0d;

/** Whether `sample`, which starts with a high byte, has one in every other place. */
function alternates(sample: Uint8Array): boolean {
  const highs = sample.filter((_, i) => i % 2 === 0);
  const lows = sample.filter((_, i) => i % 2 === 1);
  const hits = highs.filter(isHighByte).length;
  if (hits < 2 || highs.some(isLineEnd) || 2 * lows.filter(isHighByte).length >= hits) return false;
  return 2 * hits > highs.length || lows.some(isLineEnd);
}

/**
 * Stands before the UTF-8 codec, to stop UTF-16 without a mark, which is often valid UTF-8.
 *
 * Ordinary text passes at once, so an interactive line never waits. From each byte near the start
 * that could be a high byte, it holds back one sample until it has judged it.
 */
export class Utf16Watch implements Codec {
  found = false;
  private passed = 0;
  private held = NO_BYTES;

  constructor(private readonly utf8: Codec) {}

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void): void {
    let bytes = concat(this.held, chunk);
    this.held = NO_BYTES;
    const pass = (length: number): void => {
      this.utf8.decode(bytes.subarray(0, length), last && length >= bytes.length, emit);
      this.passed += length;
      bytes = bytes.subarray(length);
    };

    while (this.passed < REACH) {
      const sign = bytes.subarray(0, REACH - this.passed).findIndex(isHighByte);
      if (sign < 0) break;
      pass(sign);
      const short = bytes.length < SAMPLE;
      if (short && !last) {
        this.held = keep(bytes, 0);
        return;
      }
      const oddLength = short && (this.passed + bytes.length) % 2 === 1;
      this.found = !oddLength && alternates(bytes.subarray(0, SAMPLE));
      if (this.found) return;
      pass(SAMPLE);
    }
    pass(bytes.length);
  }
}
