import { concat, keep, NO_BYTES } from "../bytes.js";
import type { Codec, Piece } from "./codec.js";

/** How far into the input to look for a sign of UTF-16, and how much to examine from there. */
const REACH = 1024;
const SAMPLE = 32;

/** The high byte of UTF-16 for Latin, Greek, Cyrillic, Hebrew or Arabic: a control code in UTF-8. */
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
 * Ordinary text passes at once, so an interactive line never waits. From the first byte that could
 * be a high byte, it holds back one sample, and then makes up its mind for good.
 */
export class Utf16Watch implements Codec {
  found = false;
  private passed = 0;
  private held = NO_BYTES;

  constructor(private readonly utf8: Codec) {}

  decode(chunk: Uint8Array, last: boolean, emit: (piece: Piece) => void): void {
    if (this.passed >= REACH) return this.utf8.decode(chunk, last, emit);
    const bytes = concat(this.held, chunk);
    const sign = bytes.subarray(0, REACH - this.passed).findIndex(isHighByte);
    const ordinary = sign < 0 ? bytes.length : sign;
    this.utf8.decode(bytes.subarray(0, ordinary), last && sign < 0, emit);
    this.passed += ordinary;
    if (sign < 0) return;

    const rest = bytes.subarray(sign);
    if (rest.length < SAMPLE && !last) {
      this.held = keep(rest, 0);
      return;
    }
    const oddLength = rest.length < SAMPLE && (this.passed + rest.length) % 2 === 1;
    this.found = !oddLength && alternates(rest.subarray(0, SAMPLE));
    this.passed = REACH;
    if (!this.found) this.utf8.decode(rest, last, emit);
  }
}
