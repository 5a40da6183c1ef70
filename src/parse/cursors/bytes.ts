import { checkTest } from "../../contract/callbacks.js";
import { checkFunction, checkNumber, INTEGER } from "../../contract/checks.js";
import { type End, END } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Binary } from "../../text/bytes.js";
import type { ChunkError } from "../../text/input.js";
import { holds, type Verdict } from "../../values/answers.js";
import { None, Ok, type Option, type Result, Some } from "../../values/index.js";
import type { RandomAccess } from "../buffer/blocks.js";
import { type ByteLiteral, bytesOfLiteral, lengthAhead } from "../buffer/byte-literals.js";
import { fork } from "../buffer/fork.js";
import { HISTORY, InputBuffer } from "../buffer/input-buffer.js";
import { openBytes } from "../buffer/open.js";
import {
  checkFits,
  checkLength,
  readItems,
  seek,
  skipItems,
  takeToken,
  takeUntil,
  tooFew,
} from "../buffer/scanning.js";
import { adviceOnStrings, bytesMeantBy } from "../diagnostics/byte-site.js";
import { Expectations, Named } from "../diagnostics/expectations.js";
import type { Complaint, ParseError } from "../diagnostics/parse-error.js";
import type { BytesOptions, ReadError } from "../options.js";
import { Feed } from "../runs/feed.js";
import type { Placer } from "../runs/located.js";
import type { EndTest } from "../runs/records.js";
import { ByteFields } from "./byte-fields.js";
import type { BytesInput } from "./inputs.js";

/** Bytes: whole, to be read at any position, or as a source of chunks, plain or as `Result`s. */
export type ByteSource = Binary | RandomAccess | Source<Binary | Result<Binary, unknown>>;

type ByteTest = (byte: number) => Verdict;

/**
 * The cursor of {@link bytes}. `E` is what its input can fail with.
 *
 * @example
 * ```ts
 * new BytesIter(Uint8Array.of(1, 2)).collect(); // => [1, 2]
 * ```
 */
export class BytesIter<out E = unknown> extends ByteFields<E, BytesInput<E>> {
  /** @internal */
  readonly $buffer: InputBuffer<Uint8Array>;
  /** @internal */
  readonly $missed = new Expectations();

  constructor(input: ByteSource, options?: BytesOptions);
  /** @internal */
  constructor(input: InputBuffer<Uint8Array>);
  constructor(input: ByteSource | InputBuffer<Uint8Array>, options?: BytesOptions) {
    super();
    this.$buffer = input instanceof InputBuffer ? input : openBytes(input, options);
  }

  /**
   * How many bytes lie behind the cursor, added to the `origin`.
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

  override get atEnd(): boolean {
    const buffer = this.$buffer;
    return (
      buffer.offset >= buffer.end &&
      (buffer.base + buffer.offset === buffer.bound || (!buffer.fill(1) && buffer.meetEnd()))
    );
  }

  /**
   * How many bytes the input has, if it is whole or can be read at any position.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(1, 2, 3)).size; // => Some(3)
   * ```
   */
  get size(): Option<number> {
    const { size } = this.$buffer.store;
    return size === undefined ? None : Some(size);
  }

  /**
   * How many bytes are left in the innermost `within`. Outside one it is `Infinity`.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(1, 2, 3)).within(2, (part) => part.remaining); // => 2
   * ```
   */
  get remaining(): number {
    const buffer = this.$buffer;
    return buffer.bound === undefined ? Infinity : buffer.bound - buffer.reclaim();
  }

  /**
   * Whether `literal` comes next. It consumes nothing. With a `name`, a miss is listed in the next error here.
   *
   * @example
   * ```ts
   * bytes(Uint8Array.of(0x1f, 0x8b)).at(0x1f); // => true
   * ```
   */
  at(literal: ByteLiteral, name?: string): boolean {
    if (name !== undefined) return this.$named(this.at(literal), name);
    return lengthAhead(this.$buffer, "at", literal) >= 0;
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
    const buffer = this.$buffer;
    const length = lengthAhead(buffer, "eat", literal);
    if (length < 0) return this.$missed.add(buffer.position, literal);
    buffer.offset += length;
    return true;
  }

  /**
   * Demands `literal`. `name` is what the error calls it. The error also lists what `eat` and `expect`
   * had already missed here.
   *
   * @example
   * ```ts
   * const header = bytes(Uint8Array.of(7)).parseNext((input) => input.expect("GIF"));
   * header.unwrapErr().message; // => 'byte 0: expected "GIF", found 0x07'
   * ```
   */
  expect(literal: ByteLiteral, name?: string): void {
    const buffer = this.$buffer;
    const length = lengthAhead(buffer, "expect", literal);
    if (length < 0) throw this.$unmet(literal, name);
    buffer.offset += length;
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
    checkTest(undefined, "nextWhile", test);
    return takeToken(this.$buffer, () => this.skipPassing("nextWhile", test));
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
    return this.skipPassing("skipWhile", checkTest(undefined, "skipWhile", test));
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
    return takeUntil(this.$aligned(), bytesOfLiteral("nextUntil", literal));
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
    const buffer = this.$aligned();
    const { data, offset } = buffer;
    if (!buffer.canTake(count) || offset >= buffer.end) return readItems(buffer, count);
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
    const buffer = this.$aligned();
    if (count >>> 0 === count && count < buffer.end - buffer.offset) buffer.offset += count;
    else skipItems(buffer, count);
  }

  /**
   * Runs `fn` on the next `count` bytes, and gives its value. To `fn` the input ends there, and positions stay
   * those of the whole. What it leaves is skipped, unless it calls `expectEnd()`. Nothing is copied. On a
   * stream, all `count` bytes are held before `fn` is called, so more than `maxLength` are refused.
   *
   * @example
   * ```ts
   * const input = bytes(Uint8Array.of(2, 7, 8, 9));
   * input.within(input.uint8(), (part) => part.uint8()); // => 7
   * input.uint8(); // => 9
   * ```
   */
  within<R>(count: number, fn: (input: BytesInput<E>) => R): R {
    const buffer = this.$buffer;
    const isPlain = buffer.canTake(count) && buffer.state === "open";
    if (!isPlain || typeof fn !== "function") this.demandPart(count, fn);
    if (buffer.runs.depth >= buffer.settings.maxDepth) this.$checkDepth();
    const outer = buffer.bound;
    const stop = buffer.base + buffer.offset + count;
    // A stream keeps a short part anyway.
    const mark = count > HISTORY ? buffer.mark() : undefined;
    buffer.setBound(stop);
    buffer.runs.depth++;
    try {
      const value = fn(this);
      if (buffer.base + buffer.offset !== stop) buffer.moveTo(stop);
      return value;
    } finally {
      buffer.runs.depth--;
      buffer.setBound(outer);
      if (mark) buffer.release(mark);
    }
  }

  /**
   * Runs `fn` at `position`, outside any `within`, and comes back. It fails where `seekTo` would. Each call
   * counts towards `maxDepth`, so offsets that point in a circle are a `ParseError` too.
   *
   * @example
   * ```ts
   * const input = bytes(Uint8Array.of(2, 7, 104, 105, 0));
   * input.lookAt(input.uint8(), (there) => there.cstring()); // => "hi"
   * input.uint8(); // => 7
   * ```
   */
  lookAt<R>(position: number, fn: (input: BytesInput<E>) => R): R {
    checkNumber(undefined, "lookAt", "position", position, INTEGER);
    checkFunction(undefined, "lookAt", "fn", fn);
    const buffer = this.$buffer;
    buffer.reclaim();
    this.$checkDepth();
    const outer = buffer.bound;
    const mark = buffer.mark();
    buffer.setBound(undefined);
    buffer.runs.depth++;
    buffer.runs.looks++;
    try {
      seek(buffer, position);
      return fn(this);
    } finally {
      buffer.runs.depth--;
      buffer.runs.looks--;
      buffer.moveTo(mark.position);
      buffer.setBound(outer);
      buffer.bitPosition = mark.bitPosition;
      buffer.release(mark);
    }
  }

  /**
   * Gives `fn` each chunk that comes, for a decoder that finds its own end. `fn` gives `undefined` for more,
   * or how many bytes of this chunk it has used. The rest stays unread. The result is the total, or an `Err`
   * if the input ends first. Call it between runs of a parser, not inside one.
   *
   * @example
   * ```ts
   * const input = bytes([Uint8Array.of(1, 2), Uint8Array.of(0, 9)]);
   * input.feed((chunk) => (chunk.includes(0) ? chunk.indexOf(0) + 1 : undefined)); // => Ok(3)
   * input.uint8(); // => 9
   * ```
   */
  feed(fn: (chunk: Uint8Array) => number | undefined | void): Result<number, ParseError | E> {
    const feed = new Feed<E>(this.$buffer, fn);
    for (;;) {
      const chunk = feed.read();
      if (chunk.isErr()) return chunk;
      if (feed.use(fn(chunk.value))) return Ok(feed.total);
    }
  }

  /**
   * A second cursor, to which the input starts at `start` and ends at `end`: by default, here and where it does.
   * It has this one's positions and options, and shares what has been read. It needs no closing, and fails once
   * the cursor that owns the source is closed. It is for whole and random-access input, between runs.
   *
   * @example
   * ```ts
   * const input = bytes(Uint8Array.of(1, 2, 3, 4));
   * input.fork(1, 3).collect(); // => [2, 3]
   * input.uint8(); // => 1
   * ```
   */
  fork(start?: number, end?: number): BytesIter<E | Error> {
    const buffer = this.$buffer;
    return new BytesIter(fork(buffer, buffer.slides ? undefined : buffer.data, start, end));
  }

  /** @internal */
  $look(n: number): number | End {
    const buffer = this.$buffer;
    if (n === 0) return buffer.has(1) ? buffer.data[buffer.offset] : END;
    if (buffer.offset + n < buffer.end) return buffer.data[buffer.offset + n];
    if (!buffer.holds(n + 1)) return END;
    return buffer.slice(buffer.position + n, buffer.position + n + 1)[0];
  }

  /** @internal */
  $step(): number | End {
    const buffer = this.$buffer;
    return buffer.offset < buffer.end || this.$refill() ? buffer.data[buffer.offset++] : END;
  }

  /** @internal */
  protected $placer(): Placer<Uint8Array, number> {
    const here = (): number => this.position;
    return { here, plainlyAfter: here };
  }

  /** @internal */
  override $endTest(end: unknown): EndTest<never> {
    if (typeof end === "function") return super.$endTest(end);
    bytesOfLiteral("recordsUntil", end as ByteLiteral);
    return () => this.eat(end as ByteLiteral);
  }

  /** @internal */
  override $expected(position = this.position): Complaint {
    // A literal was compared as far as its first byte that is not ASCII, so that much is held.
    const standsHere = (meant: number[] | undefined): boolean => {
      const length = (meant?.findIndex((byte) => byte >= 0x80) ?? -1) + 1;
      return (
        length > 0 &&
        this.$buffer.slice(position, position + length).join() === meant!.slice(0, length).join()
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

  private skipPassing(method: string, test: ByteTest): number {
    const buffer = this.$aligned();
    let count = 0;
    for (; buffer.has(1) && holds(method, test(buffer.data[buffer.offset])); count++)
      buffer.offset++;
    return count;
  }

  /** Throws unless the next `count` bytes exist. */
  private demandPart(count: number, fn: unknown): void {
    const buffer = this.$buffer;
    checkFunction(undefined, "within", "fn", fn);
    checkLength(buffer, "within", count);
    checkFits(buffer, count, buffer.knownEnd < Infinity ? Infinity : buffer.maxLength);
    if (count === 0 || buffer.holds(count)) return;
    const { position, isClosed, pages } = buffer;
    throw tooFew(buffer, position, count, isClosed ? 0 : pages.end - position);
  }
}

/**
 * A cursor over bytes, for binary formats and protocols. They may be whole, come in chunks, or be read at
 * any position, as from `openFile`. Of the last two it holds only what it needs.
 *
 * @example
 * ```ts
 * const frame = (input: BytesInput) => Some(input.string(input.uint8()));
 * bytes([Uint8Array.of(2, 104), Uint8Array.of(105)]).records(frame).collect(); // => [Ok("hi")]
 * ```
 */
export function bytes<Input extends ByteSource>(
  input: Input,
  options?: BytesOptions,
): BytesIter<
  Input extends Binary ? never : Input extends RandomAccess ? Error : ReadError<ChunkError<Input>>
> {
  return new BytesIter(input, options);
}
