import { between, checkNumber } from "../../contract/checks.js";
import { NO_BYTES } from "../../text/bytes.js";
import { type FieldEncoding, fieldEncoding } from "../../text/field-encoding.js";
import { invalid } from "../../values/invalid.js";
import { type ByteLiteral, bytesOfLiteral } from "../buffer/byte-literals.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import {
  allOrNothing,
  checkFits,
  checkLength,
  consume,
  takeUntil,
  tooFew,
} from "../buffer/scanning.js";
import { checkEither, type Endian } from "../options.js";
import { UnitCursor } from "./unit-cursor.js";

/** The most bytes of a varint: those of a 64-bit number. */
const VARINT_BYTES = 10;

const INTEGER_SIZE = /* @__PURE__ */ between(1, 6);
const FIELD_WIDTH = /* @__PURE__ */ between(1, 32);

const NUL = 0;
const LF = 10;
const CR = 13;

const NO_VIEW = /* @__PURE__ */ viewOf(NO_BYTES);

/** The steps of a byte cursor that read a number or a text. */
export abstract class ByteFields<out E, out Input> extends UnitCursor<
  number,
  E,
  ByteLiteral,
  Uint8Array,
  number,
  Input
> {
  /** @internal */
  abstract override readonly $buffer: InputBuffer<Uint8Array>;
  /** The window that `view` was made for. */
  private viewed = NO_BYTES;
  private view = NO_VIEW;

  /**
   * Demands an unsigned 8-bit integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(255)).uint8(); // => 255
   * ```
   */
  uint8(_endian?: Endian): number {
    const at = this.pass(1);
    return this.view.getUint8(at);
  }

  /**
   * Demands a signed 8-bit integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(255)).int8(); // => -1
   * ```
   */
  int8(_endian?: Endian): number {
    const at = this.pass(1);
    return this.view.getInt8(at);
  }

  /**
   * Demands an unsigned 16-bit integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(1, 2)).uint16(); // => 0x0102
   * ```
   */
  uint16(endian?: Endian): number {
    const little = this.isLittle("uint16", endian);
    const at = this.pass(2);
    return this.view.getUint16(at, little);
  }

  /**
   * Demands a signed 16-bit integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(255, 254)).int16(); // => -2
   * ```
   */
  int16(endian?: Endian): number {
    const little = this.isLittle("int16", endian);
    const at = this.pass(2);
    return this.view.getInt16(at, little);
  }

  /**
   * Demands an unsigned 32-bit integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0, 0, 1, 2)).uint32(); // => 0x0102
   * ```
   */
  uint32(endian?: Endian): number {
    const little = this.isLittle("uint32", endian);
    const at = this.pass(4);
    return this.view.getUint32(at, little);
  }

  /**
   * Demands a signed 32-bit integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(255, 255, 255, 254)).int32(); // => -2
   * ```
   */
  int32(endian?: Endian): number {
    const little = this.isLittle("int32", endian);
    const at = this.pass(4);
    return this.view.getInt32(at, little);
  }

  /**
   * Demands a 32-bit float.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(63, 192, 0, 0)).float32(); // => 1.5
   * ```
   */
  float32(endian?: Endian): number {
    const little = this.isLittle("float32", endian);
    const at = this.pass(4);
    return this.view.getFloat32(at, little);
  }

  /**
   * Demands a 64-bit float.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(63, 248, 0, 0, 0, 0, 0, 0)).float64(); // => 1.5
   * ```
   */
  float64(endian?: Endian): number {
    const little = this.isLittle("float64", endian);
    const at = this.pass(8);
    return this.view.getFloat64(at, little);
  }

  /**
   * Demands an unsigned 64-bit integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0, 0, 0, 0, 0, 0, 1, 2)).bigUint64(); // => 0x0102n
   * ```
   */
  bigUint64(endian?: Endian): bigint {
    const little = this.isLittle("bigUint64", endian);
    const at = this.pass(8);
    return this.view.getBigUint64(at, little);
  }

  /**
   * Demands a signed 64-bit integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 2)).bigInt64(); // => 2n
   * ```
   */
  bigInt64(endian?: Endian): bigint {
    const little = this.isLittle("bigInt64", endian);
    const at = this.pass(8);
    return this.view.getBigInt64(at, little);
  }

  /**
   * Demands an unsigned LEB128 integer, as Protocol Buffers write them, up to a safe integer.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0xac, 0x02)).varint(); // => 300
   * ```
   */
  varint(): number {
    const short = this.shortVarint();
    return short >= 0 ? short : this.anyVarint();
  }

  /**
   * Demands an unsigned LEB128 integer of up to 64 bits.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0xac, 0x02)).bigVarint(); // => 300n
   * ```
   */
  bigVarint(): bigint {
    const short = this.shortVarint();
    if (short >= 0) return BigInt(short);
    let value = 0n;
    for (let length = 1; ; length++) {
      const byte = this.varintByte(length);
      if (length === VARINT_BYTES && byte > 1) {
        throw this.errorAhead(length, "the varint has more than 64 bits");
      }
      value |= BigInt(byte & 0x7f) << BigInt(7 * (length - 1));
      if (byte >= 0x80) continue;
      this.$buffer.offset += length;
      return value;
    }
  }

  /**
   * Demands an unsigned integer of `size` bytes, from 1 to 6.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(1, 2, 3)).uint(3); // => 0x010203
   * ```
   */
  uint(size: number, endian?: Endian): number {
    return this.unsigned("uint", size, endian);
  }

  /**
   * Demands a signed integer of `size` bytes, from 1 to 6.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(254, 255, 255)).int(3, "little"); // => -2
   * ```
   */
  int(size: number, endian?: Endian): number {
    const value = this.unsigned("int", size, endian);
    const range = 256 ** size;
    return value < range / 2 ? value : value - range;
  }

  /**
   * Demands whole bytes, and gives them as unsigned fields of these widths, the highest bits first. A width
   * is from 1 to 32, and together they are a multiple of 8.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0b1_000_0010)).bits(1, 3, 4); // => [1, 0, 2]
   * ```
   */
  bits<Widths extends readonly number[]>(
    ...widths: Widths
  ): { -readonly [I in keyof Widths]: number };
  bits(...widths: number[]): number[] {
    let total = 0;
    for (const width of widths)
      total += checkNumber(undefined, "bits", "each width", width, FIELD_WIDTH);
    if (total % 8 !== 0)
      throw invalid(RangeError, "bits", "the sum of the widths", "a multiple of 8", total);
    let at = this.pass(total / 8);
    // The bits that have been taken and not yet given: at most 39, which a number holds exactly.
    let spare = 0;
    let spareCount = 0;
    return widths.map((width) => {
      for (; spareCount < width; spareCount += 8) spare = spare * 256 + this.viewed[at++];
      spareCount -= width;
      const field = Math.floor(spare / 2 ** spareCount);
      spare %= 2 ** spareCount;
      return field;
    });
  }

  /**
   * Demands a line that ends in LF or CRLF, and gives its text without that end. The default `encoding`
   * is UTF-8. UTF-16 and UTF-32 are refused, because their line ends are other bytes.
   *
   * @example
   * ```ts
   * bytes(new TextEncoder().encode("HTTP/1.1 200 OK\r\n")).line(); // => "HTTP/1.1 200 OK"
   * ```
   */
  line(encoding?: string): string {
    return this.textBefore("line", LF, encoding);
  }

  /**
   * Demands the text up to a NUL, and consumes the NUL. The default `encoding` is UTF-8. UTF-16 and UTF-32
   * are refused, because their NUL is several bytes.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(104, 105, 0)).cstring(); // => "hi"
   * ```
   */
  cstring(encoding?: string): string {
    return this.textBefore("cstring", NUL, encoding);
  }

  /**
   * Demands `count` bytes that are valid in `encoding`, and gives their text. The default is UTF-8. A
   * byte-order mark is a character like any other.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0x80, 0x35)).string(2, "windows-1252"); // => "€5"
   * ```
   */
  string(count: number, encoding?: string): string {
    const buffer = this.$aligned();
    const isInWindow = buffer.canTake(count);
    if (!isInWindow) checkLength(buffer, "string", count);
    const field = fieldEncoding("string", encoding);
    if (!isInWindow) this.demand(count, buffer.maxLength);
    const { data, offset } = buffer;
    const text = field.decode(data, offset, offset + count);
    if (text === undefined) throw this.errorAhead(count, `not valid ${field.name}`);
    buffer.offset = offset + count;
    return text;
  }

  /**
   * The buffer, for a step that may consume nothing. Any other drops the bits that `withBits` has left by moving.
   *
   * @internal
   */
  protected $aligned(): InputBuffer<Uint8Array> {
    this.$buffer.bitPosition = 0;
    return this.$buffer;
  }

  /** A varint of up to four bytes that lies in the window, if that comes next, and else -1. */
  private shortVarint(): number {
    const buffer = this.$buffer;
    const { data, end } = buffer;
    for (let at = buffer.offset, value = 0, shift = 0; at < end && shift < 28; shift += 7) {
      const byte = data[at++];
      value |= (byte & 0x7f) << shift;
      if (byte >= 0x80) continue;
      buffer.offset = at;
      return value;
    }
    return -1;
  }

  /** `varint` for one that is long, or crosses the end of the window. */
  private anyVarint(): number {
    let value = 0;
    for (let length = 1, scale = 1; ; length++, scale *= 128) {
      const byte = this.varintByte(length);
      value += (byte & 0x7f) * scale;
      if (value > Number.MAX_SAFE_INTEGER || (byte >= 0x80 && length === VARINT_BYTES)) {
        throw this.errorAhead(length, "the varint is not a safe integer");
      }
      if (byte >= 0x80) continue;
      this.$buffer.offset += length;
      return value;
    }
  }

  /** Demands the text before the byte `last`, and consumes that too. */
  private textBefore(method: string, last: number, encoding: string | undefined): string {
    const buffer = this.$buffer;
    const field = fieldEncoding(method, encoding);
    if (field.isWide) {
      const wanted = `one in which ${last === LF ? "LF" : "NUL"} is one byte`;
      throw invalid(RangeError, method, "encoding", wanted, encoding);
    }
    const { data, offset, end } = buffer;
    let stop = offset;
    while (stop < end && data[stop] !== last) stop++;
    if (stop >= end) return this.textAcrossWindows(method, last, field);
    const text = this.textOf(field, data, offset, stop, buffer.position, last);
    buffer.offset = stop + 1;
    return text;
  }

  private textAcrossWindows(method: string, last: number, field: FieldEncoding): string {
    const buffer = this.$buffer;
    const literal = bytesOfLiteral(method, last);
    return allOrNothing(buffer, (start) => {
      const bytes = takeUntil(buffer, literal);
      if (!consume(buffer, literal)) throw this.$unmet(last, last === LF ? "a line end" : "a NUL");
      return this.textOf(field, bytes, 0, bytes.length, start, last);
    });
  }

  /** The text of a stretch that starts at `position` and is ended by `last`. */
  private textOf(
    field: FieldEncoding,
    bytes: Uint8Array,
    start: number,
    stop: number,
    position: number,
    last: number,
  ): string {
    const end = last === LF && stop > start && bytes[stop - 1] === CR ? stop - 1 : stop;
    const text = field.decode(bytes, start, end);
    if (text !== undefined) return text;
    throw this.$buffer.errors.at(position, position + end - start, {
      problem: `not valid ${field.name}`,
    });
  }

  /** The last of the next `length` bytes, which are part of a varint. */
  private varintByte(length: number): number {
    const buffer = this.$buffer;
    if (buffer.has(length)) return buffer.data[buffer.offset + length - 1];
    throw this.$error({
      expected: ["a varint"],
      found: buffer.endName,
      atEnd: buffer.bound === undefined,
    });
  }

  private unsigned(method: string, size: number, endian: Endian | undefined): number {
    checkNumber(undefined, method, "size", size, INTEGER_SIZE);
    const little = this.isLittle(method, endian);
    const at = this.pass(size);
    let value = 0;
    for (let i = 0; i < size; i++)
      value = value * 256 + this.viewed[at + (little ? size - 1 - i : i)];
    return value;
  }

  private isLittle(method: string, endian: Endian | undefined): boolean {
    if (endian === undefined) return this.$buffer.settings.endian === "little";
    return checkEither(undefined, method, "endian", endian, "big", "little") === "little";
  }

  /** Moves past `count` bytes, and gives their offset in `view`. */
  private pass(count: number): number {
    const buffer = this.$buffer;
    if (buffer.end - buffer.offset < count) this.demand(count);
    const { data, offset } = buffer;
    if (this.viewed !== data) {
      this.viewed = data;
      this.view = viewOf(data);
    }
    buffer.offset = offset + count;
    return offset;
  }

  /** Brings `count` bytes into the window, or throws. A field may be as long as a window can be, as on its short path. */
  private demand(count: number, most = this.$buffer.maxLength + 1): void {
    const buffer = this.$buffer;
    checkFits(buffer, count, most);
    if (count === 0 || buffer.has(count)) return;
    throw tooFew(buffer, buffer.position, count, buffer.end - buffer.offset);
  }

  /** An error about the next `count` bytes. */
  private errorAhead(count: number, problem: string): Error {
    const { errors, position } = this.$buffer;
    return errors.at(position, position + count, { problem });
  }
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
