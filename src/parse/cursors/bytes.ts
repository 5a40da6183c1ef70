import { checkFunction, checkNumber, type NumberKind } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Iter, SeekError } from "../../sync/index.js";
import { type Binary, NO_BYTES } from "../../text/bytes.js";
import { decodeWhole } from "../../text/decoder.js";
import type { ChunkError } from "../../text/input.js";
import { resolveTextOptions } from "../../text/options.js";
import type { Result } from "../../values/index.js";
import { invalid } from "../../values/invalid.js";
import { INSPECT } from "../../values/show.js";
import { InputBuffer } from "../buffer/input-buffer.js";
import { openBytes } from "../buffer/open.js";
import {
  allOrNothing,
  checkLength,
  comes,
  consume,
  readItems,
  seek,
  skipItems,
  takeToken,
  takeUntil,
  tooFew,
} from "../buffer/scanning.js";
import { type ByteLiteral, bytesOfLiteral } from "../buffer/byte-literals.js";
import { ParserCursor } from "./cursor.js";
import { adviceOnStrings, bytesMeantBy } from "../diagnostics/byte-site.js";
import { Expectations, Named } from "../diagnostics/expectations.js";
import { type Complaint, type ParseError, THE_END } from "../diagnostics/parse-error.js";
import { type BytesOptions, checkEither, type Endian, type ReadError } from "../options.js";
import { ReaderIter } from "../runs/reader.js";
import type { EndTest } from "../runs/records.js";
import { countedSection, delimitedSection, restSection } from "../runs/section-reader.js";

/** Bytes, or a source of their chunks, plain or as `Result`s. */
export type BytesInput = Binary | Source<Binary | Result<Binary, unknown>>;

type ByteTest = (byte: number) => unknown;

/** The most bytes of a varint: those of a 64-bit number. */
const VARINT_BYTES = 10;

const INTEGER_SIZE: NumberKind = [
  "an integer from 1 to 6",
  (n) => Number.isInteger(n) && n >= 1 && n <= 6,
];

const LF = 10;
const CR = 13;

const NO_VIEW = /* @__PURE__ */ viewOf(NO_BYTES);

/**
 * The cursor of {@link bytes}. `E` is what its input can fail with.
 *
 * @example
 * ```ts
 * new BytesIter(Uint8Array.of(1, 2)).collect(); // => [1, 2]
 * ```
 */
export class BytesIter<out E = unknown> extends ParserCursor<number, E, ByteLiteral> {
  /** @internal */
  readonly $buffer: InputBuffer<Uint8Array>;
  /** @internal */
  readonly $missed = new Expectations();
  /** The window that `view` was made for. */
  private viewed = NO_BYTES;
  private view = NO_VIEW;

  constructor(input: BytesInput, options?: BytesOptions);
  /** @internal */
  constructor(input: InputBuffer<Uint8Array>);
  constructor(input: BytesInput | InputBuffer<Uint8Array>, options?: BytesOptions) {
    super();
    this.$buffer = input instanceof InputBuffer ? input : openBytes(input, options);
  }

  /**
   * How many bytes lie behind the cursor.
   *
   * @example
   * ```ts
   * const input = bytes(Uint8Array.of(1, 2, 3));
   * input.uint16();
   * input.position; // => 2
   * ```
   */
  get position(): number {
    return this.$buffer.position;
  }

  /**
   * Whether `literal` comes next. It consumes nothing.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0x1f, 0x8b)).at(0x1f); // => true
   * ```
   */
  at(literal: ByteLiteral): boolean {
    return comes(this.$buffer, bytesOfLiteral("at", literal));
  }

  /**
   * Consumes `literal` if it comes next, and tells whether it did.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(13, 10)).eat("\r\n"); // => true
   * ```
   */
  eat(literal: ByteLiteral): boolean {
    if (consume(this.$buffer, bytesOfLiteral("eat", literal))) return true;
    this.$missed.add(this.position, literal);
    return false;
  }

  /**
   * Demands `literal`. `name` is what the error calls it. The error also lists what `eat` and `expect`
   * had already missed here.
   *
   * @example
   * ```ts
   * const header = bytes(Uint8Array.of(7)).parse((input) => input.expect("GIF"));
   * header.unwrapErr().message; // => 'byte 0: expected "GIF", found 0x07'
   * ```
   */
  expect(literal: ByteLiteral, name?: string): void {
    if (!consume(this.$buffer, bytesOfLiteral("expect", literal))) throw this.$unmet(literal, name);
  }

  /**
   * Consumes bytes while they pass `test`. The first rejected one stays.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(1, 2, 0)).nextWhile((byte) => byte > 0); // => Uint8Array.of(1, 2)
   * ```
   */
  nextWhile(test: ByteTest): Uint8Array {
    checkFunction(undefined, "nextWhile", "predicate", test);
    return takeToken(this.$buffer, () => this.skipWhile(test));
  }

  /**
   * Skips what `nextWhile` would take, and counts the bytes. They are not put together, so on sync input
   * there can be more than `maxLength`.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0, 0, 7)).skipWhile((byte) => byte === 0); // => 2
   * ```
   */
  skipWhile(test: ByteTest): number {
    checkFunction(undefined, "skipWhile", "predicate", test);
    const buffer = this.$buffer;
    let count = 0;
    for (; buffer.has(1) && test(buffer.data[buffer.offset]); count++) buffer.offset++;
    return count;
  }

  /**
   * Consumes all before `literal`, which stays, or all to the end.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(104, 105, 0)).nextUntil(0); // => Uint8Array.of(104, 105)
   * ```
   */
  nextUntil(literal: ByteLiteral): Uint8Array {
    return takeUntil(this.$buffer, bytesOfLiteral("nextUntil", literal));
  }

  /**
   * Demands exactly `count` bytes, and gives a copy that is yours to keep. More than `maxLength` are
   * refused at once.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(1, 2, 3)).read(2); // => Uint8Array.of(1, 2)
   * ```
   */
  read(count: number): Uint8Array {
    const buffer = this.$buffer;
    const { data, offset } = buffer;
    if (count >>> 0 !== count || count >= buffer.end - offset) return readItems(buffer, count);
    buffer.offset = offset + count;
    return data.slice(offset, offset + count);
  }

  /**
   * Demands exactly `count` bytes, and drops them. If sync input in chunks ends more than 1,024 bytes
   * into them, the cursor is left at the end. An async parser holds them, as part of its record.
   *
   * @example
   * ```ts
   * const input = bytes(Uint8Array.of(1, 2, 3));
   * input.skip(2);
   * input.next(); // => Some(3)
   * ```
   */
  skip(count: number): void {
    skipItems(this.$buffer, count);
  }

  /**
   * Moves to a `position`. One past the end is an `Err`, and the cursor stops at the end. On streamed
   * input, one that is more than 1,024 bytes behind both the cursor and any open attempt is an `Err`, and
   * the cursor stays.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(1, 2, 3)).seekTo(2); // => Ok(2)
   * ```
   */
  seekTo(position: number): Result<number, SeekError> {
    return seek(this.$buffer, position);
  }

  /**
   * Throws a {@link ParseError} about here, or about the input from `start` to `end`, which is here by
   * default. Any stretch that is still held will do, such as a node of a finished tree.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(7)).parse((input) => input.fail("no")).unwrapErr().message; // => "byte 0: no"
   * ```
   */
  fail(message: string, start?: number, end?: number): never {
    throw this.$buffer.errors.failure(this.$fault("fail", message, start, end));
  }

  /**
   * The next `count` bytes, as chunks that are never held. It borrows this cursor, whose next step
   * skips what is left of them. If the input ends first, the last item is an `Err`. Call it between runs
   * of a parser, not inside one.
   *
   * @example
   * ```ts
   * const input = bytes(Uint8Array.of(2, 7, 8, 9));
   * input.section(input.uint8()).tryCollect(); // => Ok([Uint8Array.of(7, 8)])
   * ```
   */
  section(count: number): Iter<Result<Uint8Array, ParseError | E>> {
    return new ReaderIter(countedSection<Uint8Array, E>(this.$buffer, count));
  }

  /**
   * A `section` of all before `literal`, which stays. If the input ends first, the last item is an `Err`.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(7, 0, 9)).sectionUntil(0).tryCollect(); // => Ok([Uint8Array.of(7)])
   * ```
   */
  sectionUntil(literal: ByteLiteral): Iter<Result<Uint8Array, ParseError | E>> {
    return new ReaderIter(delimitedSection<Uint8Array, E>(this.$buffer, literal));
  }

  /**
   * All that is unread, as chunks: what was buffered, and then the source's. It owns this cursor. Call it
   * between runs of a parser, not inside one.
   *
   * @example
   * ```ts
   * const input = bytes(Uint8Array.of(1, 2));
   * input.next();
   * input.rest().tryCollect(); // => Ok([Uint8Array.of(2)])
   * ```
   */
  rest(): Iter<Result<Uint8Array, ParseError | E>> {
    return new ReaderIter(restSection<Uint8Array, E>(this.$buffer), this);
  }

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
    const buffer = this.$buffer;
    let value = 0;
    for (let length = 1, scale = 1; ; length++, scale *= 128) {
      const byte = this.varintByte(length);
      value += (byte & 0x7f) * scale;
      if (value > Number.MAX_SAFE_INTEGER || (byte >= 0x80 && length === VARINT_BYTES)) {
        throw this.errorAhead(length, "the varint is not a safe integer");
      }
      if (byte >= 0x80) continue;
      buffer.offset += length;
      return value;
    }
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
   * Demands a line that ends in LF or CRLF, and gives its text without that end. The default `encoding`
   * is UTF-8. UTF-16 and UTF-32 are refused, because their line ends are other bytes.
   *
   * @example
   * ```ts
   * bytes(new TextEncoder().encode("HTTP/1.1 200 OK\r\n")).line(); // => "HTTP/1.1 200 OK"
   * ```
   */
  line(encoding?: string): string {
    const name = encodingName("line", encoding);
    if (/^utf-[13]/.test(name)) {
      throw invalid(RangeError, "line", "encoding", "one in which LF is one byte", encoding);
    }
    return allOrNothing(this.$buffer, (start) => {
      const line = this.nextUntil(LF);
      this.expect(LF, "a line end");
      const length = line.at(-1) === CR ? line.length - 1 : line.length;
      const text = decodeWhole(line.subarray(0, length), name);
      return text ?? this.fail(`not valid ${name}`, start, start + length);
    });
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
    checkLength(this.$buffer, "string", count);
    const name = encodingName("string", encoding);
    const buffer = this.$buffer;
    this.demand(count);
    const text = decodeWhole(buffer.data.subarray(buffer.offset, buffer.offset + count), name);
    if (text === undefined) throw this.errorAhead(count, `not valid ${name}`);
    buffer.offset += count;
    return text;
  }

  /** @internal */
  $look(n: number): number | End {
    const buffer = this.$buffer;
    if (n === 0) return buffer.has(1) ? buffer.data[buffer.offset] : END;
    if (buffer.offset + n < buffer.end) return buffer.data[buffer.offset + n];
    if (!buffer.holds(n + 1)) return END;
    const { data, start } = buffer.pages.pageAt(buffer.position + n);
    return data[buffer.position + n - start];
  }

  /** @internal */
  $step(): number | End {
    const buffer = this.$buffer;
    return buffer.offset < buffer.end || this.$refill() ? buffer.data[buffer.offset++] : END;
  }

  /** @internal */
  override $endTest(end: unknown): EndTest<never> {
    if (typeof end === "function") return super.$endTest(end);
    bytesOfLiteral("recordsUntil", end as ByteLiteral);
    return () => this.eat(end as ByteLiteral);
  }

  /** @internal */
  override $expected(position = this.position): Complaint {
    const { pages } = this.$buffer;
    // A literal was compared as far as its first byte that is not ASCII, so that much is held.
    const standsHere = (meant: number[] | undefined): boolean => {
      const length = (meant?.findIndex((byte) => byte >= 0x80) ?? -1) + 1;
      return (
        length > 0 &&
        pages.slice(position, position + length).join() === meant!.slice(0, length).join()
      );
    };
    const missed = this.$missed
      .at(position)
      .map((item) => (item instanceof Named ? item.literal : item));
    return {
      ...super.$expected(position),
      note: adviceOnStrings(missed.map(bytesMeantBy).find(standsHere)),
    };
  }

  /** @internal */
  override [INSPECT](): string {
    return this.$describe("Bytes");
  }

  /** The last of the next `length` bytes, which are part of a varint. */
  private varintByte(length: number): number {
    const buffer = this.$buffer;
    if (buffer.has(length)) return buffer.data[buffer.offset + length - 1];
    throw this.$error({ expected: ["a varint"], found: THE_END });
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
    if (buffer.end - buffer.offset <= count) this.demand(count);
    const { data, offset } = buffer;
    if (this.viewed !== data) {
      this.viewed = data;
      this.view = viewOf(data);
    }
    buffer.offset = offset + count;
    return offset;
  }

  /** Brings `count` bytes into the window, or throws. */
  private demand(count: number): void {
    const buffer = this.$buffer;
    if (count > buffer.maxLength) throw buffer.errors.tooLong(buffer.reclaim());
    if (count === 0 || buffer.has(count)) return;
    throw tooFew(buffer, buffer.position, count, buffer.end - buffer.offset);
  }

  /** An error about the next `count` bytes. */
  private errorAhead(count: number, problem: string): Error {
    return this.$buffer.errors.at(this.position, this.position + count, { problem });
  }
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function encodingName(method: string, encoding: string | undefined): string {
  if (encoding === undefined) return "utf-8";
  return resolveTextOptions(undefined, method, { encoding }).encoding!;
}

/**
 * A cursor over bytes, or over a source of their chunks, for binary formats and protocols. Of chunks
 * it holds only what it needs.
 *
 * @example
 * ```ts
 * const frame = (input: BytesIter) => Some(input.string(input.uint8()));
 * bytes([Uint8Array.of(2, 104), Uint8Array.of(105)]).records(frame).collect(); // => [Ok("hi")]
 * ```
 */
export function bytes<Input extends BytesInput>(
  input: Input,
  options?: BytesOptions,
): BytesIter<Input extends Binary ? never : ReadError<ChunkError<Input>>> {
  return new BytesIter(input, options);
}
