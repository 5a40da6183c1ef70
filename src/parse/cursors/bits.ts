import { between, checkFunction, checkNumber, checkObject } from "../../contract/checks.js";
import { NO_BYTES } from "../../text/bytes.js";
import { invalid } from "../../values/invalid.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import { checkLength, skipItems, tooFew } from "../buffer/scanning.js";
import { checkEither } from "../options.js";
import type { BytesIter } from "./bytes.js";
import type { BytesInput } from "./inputs.js";

/**
 * What {@link withBits} gives its function. A step of the cursor itself drops the rest of the current byte, as `align` does.
 *
 * @example
 * ```ts
 * const flag = (bits: BitReader) => bits.read(1) === 1;
 * withBits(bytes(Uint8Array.of(0x80)), flag); // => true
 * ```
 */
export interface BitReader {
  /** Demands an unsigned number of 0 to 53 bits. */
  read(count: number): number;
  /** Demands a number of 0 to 53 bits in two's complement. */
  signed(count: number): number;
  /** Demands `count` bits, and drops them. */
  skip(count: number): void;
  /** The next 0 to 32 bits, with zeros for those past the end. On a stream it waits for them, or for the end. */
  peek(count: number): number;
  /** Drops the rest of the current byte. */
  align(): void;
}

/** A position is counted in bits, which must stay a safe integer. */
const LAST_POSITION = 2 ** 49;
const MOST_READ = 53;
const MOST_PEEKED = 32;
/** So many bits lie in the four bytes from the current one on, wherever in that they start. */
const MOST_IN_WORD = 25;

/**
 * The cursor stands after the current byte, and the buffer's `bitPosition` says how much of that has been read.
 * So going back to a mark undoes bits too, and this holds no input of its own.
 */
class Bits implements BitReader {
  isOver = false;
  /** The window that `view` was made for. */
  private viewed = NO_BYTES;
  private view!: DataView;

  constructor(
    private readonly buffer: InputBuffer<Uint8Array>,
    private readonly isLsb: boolean,
  ) {}

  read(count: number): number {
    const spare = this.spare;
    if (!this.isInWord(count, spare)) return this.readAny("read", count);
    const value = this.fromWord(count, spare);
    this.pass(count, spare);
    return value;
  }

  signed(count: number): number {
    const value = this.readAny("signed", count);
    const range = 2 ** count;
    return value < range / 2 ? value : value - range;
  }

  skip(count: number): void {
    const spare = this.spare;
    if (this.isInWord(count, spare)) this.pass(count, spare);
    else this.skipAny(count);
  }

  peek(count: number): number {
    const spare = this.spare;
    if (this.isInWord(count, spare)) return this.fromWord(count, spare);
    this.check("peek", count, MOST_PEEKED);
    this.has(count);
    return this.fromBytes(count);
  }

  align(): void {
    this.check("align", 0, 0);
    this.buffer.bitPosition = 0;
  }

  /** How many bits of the byte behind the cursor are unread. */
  private get spare(): number {
    const { base, offset, bitPosition } = this.buffer;
    const behind = 8 * (base + offset) - bitPosition;
    return behind < 8 ? behind : 0;
  }

  /** Whether the short path can take `count` bits. */
  private isInWord(count: number, spare: number): boolean {
    const { data, offset, end } = this.buffer;
    const isInWindow = data === this.viewed && 8 * offset >= spare && offset + 4 <= end;
    return isInWindow && (count & 31) === count && count <= MOST_IN_WORD && !this.isOver;
  }

  private fromWord(count: number, spare: number): number {
    const word = this.view.getInt32(this.buffer.offset + (-spare >> 3), this.isLsb);
    const used = -spare & 7;
    const shifted = this.isLsb ? word >> used : word >> (32 - used - count);
    return shifted & ((1 << count) - 1);
  }

  private pass(count: number, spare: number): void {
    const { buffer } = this;
    buffer.bitPosition = 8 * (buffer.base + buffer.offset) - spare + count;
    buffer.offset += (count - spare + 7) >> 3;
  }

  private readAny(method: string, count: number): number {
    this.check(method, count, MOST_READ);
    if (!this.has(count)) throw this.tooFew(count);
    const value = this.fromBytes(count);
    this.pass(count, this.spare);
    return value;
  }

  private skipAny(count: number): void {
    this.check("skip", count, Infinity);
    if (count <= MOST_READ) return void this.readAny("skip", count);
    const { buffer, spare } = this;
    const { position, bitPosition } = buffer;
    try {
      skipItems(buffer, Math.ceil((count - spare) / 8));
    } finally {
      buffer.bitPosition = bitPosition;
    }
    buffer.bitPosition = 8 * position - spare + count;
  }

  /** Whether `count` bits lie ahead. As many as do are then in the window, except for the spare ones. */
  private has(count: number): boolean {
    const { buffer, spare } = this;
    const isEnough = count <= spare || buffer.has((count - spare + 7) >> 3);
    const { data } = buffer;
    if (this.viewed !== data) this.view = new DataView(data.buffer, data.byteOffset, data.length);
    this.viewed = data;
    return isEnough;
  }

  private fromBytes(count: number): number {
    const { isLsb, spare } = this;
    let value = 0;
    let scale = 1;
    for (let at = spare > 0 ? -1 : 0, left = spare || 8; count > 0; at++, left = 8) {
      const taken = Math.min(left, count);
      const field = (this.byteAt(at) >> (isLsb ? 8 - left : left - taken)) & ((1 << taken) - 1);
      value = isLsb ? value + field * scale : value * (1 << taken) + field;
      scale *= 1 << taken;
      count -= taken;
    }
    return value;
  }

  /** The byte so far from the cursor, or 0 past the end. The one behind it may have left the window. */
  private byteAt(distance: number): number {
    const { buffer } = this;
    const at = buffer.offset + distance;
    if (at >= 0) return at < buffer.end ? buffer.data[at] : 0;
    return buffer.slice(buffer.position - 1, buffer.position)[0];
  }

  /** Inside a run a count has probably been read, so one that is too large is a fault of the input. */
  private check(method: string, count: number, most: number): void {
    const { buffer } = this;
    if (this.isOver)
      throw new TypeError(`${method}: its withBits has ended; read the bits inside it`);
    buffer.reclaim();
    if (buffer.isClosed) buffer.bitPosition = 0;
    checkLength(buffer, method, count);
    if (count <= most) return;
    if (buffer.runs.count === 0) checkNumber(undefined, method, "count", count, between(0, most));
    const found = String(count);
    const problem = `${method} takes at most ${most} bits, found ${found}`;
    throw buffer.errors.here({ problem, found });
  }

  private tooFew(count: number): Error {
    const { buffer, spare } = this;
    const got = spare + 8 * Math.max(0, buffer.end - buffer.offset);
    return tooFew(buffer, buffer.position - Math.sign(spare), count, got, "bit");
  }
}

/**
 * Runs `fn` on the bits at the cursor, and gives its value. The cursor is then at the next whole byte. In the `order`
 * `"msb"`, the default, the highest bit of a byte and of a number comes first. In `"lsb"` the lowest does, as in DEFLATE.
 *
 * @example
 * ```ts
 * const input = bytes(Uint8Array.of(0b101_11110, 7));
 * withBits(input, (bits) => [bits.read(3), bits.signed(2)]); // => [5, -1]
 * input.uint8(); // => 7
 * ```
 */
export function withBits<R>(
  input: BytesInput,
  fn: (bits: BitReader) => R,
  options: { order?: "msb" | "lsb" | undefined } = {},
): R {
  const buffer = (input as BytesIter | undefined)?.$buffer;
  if (buffer === undefined || !ArrayBuffer.isView(buffer.data)) {
    const wanted = "a cursor from bytes(), or the one that a parser is given";
    throw invalid(TypeError, "withBits", "input", wanted, input);
  }
  checkFunction(undefined, "withBits", "fn", fn);
  const { order = "msb" } = checkObject(undefined, "withBits", "options", options);
  checkEither(undefined, "withBits", "order", order, "msb", "lsb");
  if (buffer.position > LAST_POSITION)
    throw invalid(RangeError, "withBits", "the cursor's position", "at most 2^49", buffer.position);
  const bits = new Bits(buffer, order === "lsb");
  buffer.bitPosition = 0;
  try {
    return fn(bits);
  } finally {
    bits.isOver = true;
    buffer.bitPosition = 0;
  }
}
