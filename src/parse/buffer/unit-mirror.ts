import { unitAt } from "../../text/strings.js";

// Indexing a string gets slower with each form of string that the library has seen, and is slow at best.
// So the text just ahead of a cursor is copied into a typed array, and read there. All cursors share one
// array, so none allocates its own. The cursor that read last has the use of it.

/** How much is copied for a cursor that has just taken over the array. It doubles as that reads on. */
const SHORTEST = 32;
const LONGEST = 2 ** 13;

/** Half of a surrogate pair, which stops every scan, so that none has to test for the end. */
export const STOP = 0xd800;

/** The units of the active mirror, and then {@link STOP}. */
const UNITS = /* @__PURE__ */ new Uint16Array(LONGEST + 1);

interface NodeBuffer {
  write(text: string, encoding: "utf16le"): number;
}

/** `Buffer`, where there is one, copies many times faster than a loop. */
function bulkWriter(): NodeBuffer | undefined {
  const { Buffer } = globalThis as { Buffer?: { from(memory: ArrayBufferLike): NodeBuffer } };
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  return isLittleEndian ? Buffer?.from(UNITS.buffer) : undefined;
}

const writer = /* @__PURE__ */ bulkWriter();

let active: UnitMirror | undefined;

/** The stretch of a window that stands in `units`, as offsets. It is empty unless it is active. */
export class UnitMirror {
  /** {@link UNITS}. On the prototype it is a constant to the engine, which a module's variable is not. */
  declare units: Uint16Array;
  static {
    this.prototype.units = UNITS;
  }

  start = 0;
  end = 0;
  private stride = SHORTEST;

  clear(): void {
    this.start = 0;
    this.end = 0;
  }

  /** Copies some of `text` from `start`, which is before its `end`. */
  reflect(text: string, start: number, end: number): void {
    this.stride = active === this ? Math.min(2 * this.stride, LONGEST) : SHORTEST;
    active?.clear();
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    active = this;
    const length = Math.min(end - start, this.stride);
    if (writer && length > SHORTEST) writer.write(text.slice(start, start + length), "utf16le");
    else for (let i = 0; i < length; i++) UNITS[i] = unitAt(text, start + i);
    UNITS[length] = STOP;
    this.start = start;
    this.end = start + length;
  }
}
