import { checkNumber, INDEX } from "../contract/checks.js";
import type { Source } from "../contract/types.js";
import { type Binary, NO_BYTES } from "../text/bytes.js";
import { decodeWhole } from "../text/decoder.js";
import type { ChunkError } from "../text/input.js";
import { settle } from "../text/options.js";
import type { Result } from "../values/index.js";
import { ByteScanner } from "./byte-scanner.js";
import { THE_END } from "./errors/parse-error.js";
import { openBytes, Opened } from "./input/open.js";
import { type BytesOptions, checkEither, type Endian, type ReadError } from "./options.js";

/** Bytes, or a source of their chunks, plain or as `Result`s. */
export type BytesInput = Binary | Source<Binary | Result<Binary, unknown>>;

/** The most bytes of a varint: those of a 64-bit number. */
const VARINT_BYTES = 10;

/**
 * The cursor of {@link bytes}. `E` is what its input can fail with.
 *
 * @example
 * ```ts
 * new BytesIter(Uint8Array.of(1, 2)).collect(); // => [1, 2]
 * ```
 */
export class BytesIter<out E = unknown> extends ByteScanner<E> {
  private viewed = NO_BYTES;
  private view = viewOf(NO_BYTES);

  constructor(input: BytesInput, options?: BytesOptions);
  /** @internal */
  constructor(input: Opened<Uint8Array>);
  constructor(input: BytesInput | Opened<Uint8Array>, options?: BytesOptions) {
    const { reel, settings } = input instanceof Opened ? input : openBytes(input, options);
    super(reel, settings);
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
    const reel = this.$reel;
    const start = reel.position;
    for (let length = 1, value = 0, scale = 1; ; length++, scale *= 128) {
      if (!reel.has(length)) throw this.$error({ expected: ["a varint"], found: THE_END });
      const byte = reel.buffer[reel.offset + length - 1];
      value += (byte & 0x7f) * scale;
      if (value > Number.MAX_SAFE_INTEGER || (byte >= 0x80 && length === VARINT_BYTES)) {
        throw this.$errorAt(start, start + length, { problem: "the varint is not a safe integer" });
      }
      if (byte >= 0x80) continue;
      reel.offset += length;
      return value;
    }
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
    checkNumber(undefined, "string", "count", count, INDEX);
    const name =
      encoding === undefined ? "utf-8" : settle(undefined, "string", { encoding }).encoding!;
    const at = this.pass(count);
    const text = decodeWhole(this.$reel.buffer.subarray(at, at + count), name);
    if (text !== undefined) return text;
    this.$reel.offset = at;
    throw this.$errorAt(this.position, this.position + count, { problem: `not valid ${name}` });
  }

  private isLittle(method: string, endian: Endian | undefined): boolean {
    if (endian === undefined) return this.settings.endian === "little";
    return checkEither(undefined, method, "endian", endian, "big", "little") === "little";
  }

  /** Moves past `count` bytes, and gives their offset in the buffer and in `view`. */
  private pass(count: number): number {
    const reel = this.$reel;
    if (reel.end - reel.offset <= count) this.demand(count);
    if (this.viewed !== reel.buffer) this.view = viewOf((this.viewed = reel.buffer));
    return (reel.offset += count) - count;
  }

  private demand(count: number): void {
    const reel = this.$reel;
    if (count > reel.maxLength) throw this.tooLong(reel.position);
    if (!reel.has(count)) throw this.$error(this.shortOf(count, reel.end - reel.offset));
  }
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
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
