import { find, orEnd } from "../../text/strings.js";
import type { Slicer } from "../../text/text-builder.js";

// Indexing a string gets slower with each form of string that the library has seen, and is slow at best.
// So the text just ahead of a cursor is copied into a typed array, and read there.

/** How much is copied at first. It grows as the cursor reads on. */
const SHORTEST = 32;
const LONGEST = 2 ** 14;

/** Half of a surrogate pair, which stops every scan, so that none has to test for the end. */
export const STOP = 0xd800;

interface NodeBuffer {
  write(text: string, byteOffset: number, encoding: "utf16le"): number;
}

/** `Buffer`, where there is one, copies many times faster than a loop. */
const BULK = /* @__PURE__ */ (() => {
  const { Buffer } = globalThis as { Buffer?: { from(memory: ArrayBufferLike): NodeBuffer } };
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  return isLittleEndian ? Buffer : undefined;
})();

/** Memory for mirrors. No stretch of it is given out twice. */
class Slab {
  readonly units = new Uint16Array(LONGEST + 1);
  used = 0;
  private writer: NodeBuffer | undefined = undefined;

  /** Copies `text` from `start` up to `end` to the index `to`. */
  write(text: string, start: number, end: number, to: number): void {
    const { units } = this;
    if (end - start > SHORTEST && BULK) {
      this.writer ??= BULK.from(units.buffer);
      this.writer.write(text.slice(start, end), 2 * to, "utf16le");
    } else {
      for (let at = start; at < end; at++)
        units[to + at - start] = String.prototype.charCodeAt.call(text, at);
    }
    units[to + end - start] = STOP;
  }
}

/** A typed array takes longer to make than a short text does to parse, so small mirrors are cut from one. */
let spare = /* @__PURE__ */ new Slab();

/** A copy of a stretch of one buffer's window, and then {@link STOP}. */
export class UnitMirror {
  /** The offset after the stretch, or 0 if there is none. */
  end = 0;
  /** What to add to an offset in the window, to get its index in `units`. */
  shift = 0;
  private slab = spare;
  units = this.slab.units;
  /** This mirror's share of the slab: where it starts, and how many units it takes, with the stop. */
  private first = 0;
  private room = 0;
  /** There is no LF or CR between the first of these offsets and the others. */
  private soughtFrom = 0;
  private nextLF = -1;
  private nextCR = -1;
  /** What copies the strings that are given out of the window. */
  slicer: Slicer | undefined = undefined;

  /** The offset at which the stretch starts. */
  get start(): number {
    return this.first - this.shift;
  }

  /** The offset of the window's next LF or CR, or else its length. */
  endOfLine(text: string, offset: number): number {
    const hasGoneBack = offset < this.soughtFrom;
    if (hasGoneBack || this.nextLF < offset) this.nextLF = orEnd(text, find(text, "\n", offset));
    if (hasGoneBack || this.nextCR < offset) this.nextCR = orEnd(text, find(text, "\r", offset));
    this.soughtFrom = offset;
    return Math.min(this.nextLF, this.nextCR);
  }

  clear(): void {
    this.nextLF = -1;
    this.nextCR = -1;
    this.slicer?.reset();
    this.end = 0;
  }

  /** Copies some of `text` from `start`, which is before its `end`. */
  copy(text: string, start: number, end: number): void {
    const length = Math.min(end - start, Math.max(SHORTEST, 4 * this.room), LONGEST);
    if (length >= this.room) this.grow(Math.min(Math.max(length, 2 * this.room), LONGEST) + 1);
    this.slab.write(text, start, start + length, this.first);
    this.shift = this.first - start;
    this.end = start + length;
  }

  private grow(room: number): void {
    if (spare.used + room > spare.units.length) spare = new Slab();
    this.slab = spare;
    this.units = spare.units;
    this.first = spare.used;
    this.room = room;
    spare.used += room;
  }
}
