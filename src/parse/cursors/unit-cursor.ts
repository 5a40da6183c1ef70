import { checkFunction, type Owner } from "../../contract/checks.js";
import { checkReadable, type Fated } from "../../contract/fate.js";
import type { End } from "../../contract/signals.js";
import type { Iter } from "../../sync/index.js";
import type { Option, Result } from "../../values/index.js";
import type { SomeOf } from "../../values/option.js";
import { INSPECT } from "../../values/show.js";
import type { Data } from "../buffer/medium.js";
import { seek } from "../buffer/scanning.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import { LocatedReader, type LocatedRecord, type Placer } from "../runs/located.js";
import { type Reader, ReaderIter } from "../runs/reader.js";
import type { RecordsOptions } from "../runs/records.js";
import { countedSection, delimitedSection, restSection } from "../runs/section-reader.js";
import { readerIter } from "../runs/skipping.js";
import { ParserCursor } from "./cursor.js";

/**
 * A cursor over text or bytes, which can give out stretches of its input as they are. `Raw` is such a stretch,
 * and `At` is what says where one is.
 */
export abstract class UnitCursor<
  out T,
  out E,
  in Literal,
  out Raw,
  out At,
  out Input = unknown,
> extends ParserCursor<T, E, Literal, Input> {
  /**
   * Demands a move to `position`. It fails past the end, inside a surrogate pair, and on streamed input more than
   * 1,024 UTF-16 units or bytes behind both the cursor and any open attempt.
   *
   * @example
   * ```ts
   * const input = chars("abc");
   * input.seekTo(2);
   * input.next(); // => Some("c")
   * ```
   */
  seekTo(position: number): void {
    seek(this.$buffer, position);
  }

  /**
   * What `fn` gives, and the text or bytes that it has consumed, such as those that a checksum covers.
   *
   * @example
   * ```ts
   * chars("0x1f;").withRaw((input) => Number(input.nextUntil(";"))); // => [31, "0x1f"]
   * ```
   */
  withRaw<R>(fn: (input: Input) => R): [value: R, raw: Raw] {
    checkFunction(undefined, "withRaw", "fn", fn);
    const buffer = this.$buffer;
    const mark = buffer.mark();
    try {
      const value = fn(this as never);
      return [value, buffer.since(Math.min(mark.position, buffer.position)) as Raw];
    } finally {
      buffer.release(mark);
    }
  }

  /**
   * What `records` gives, each with its input and with where that starts and ends: a `Place` in text, and a
   * position in bytes. A later run can go on from an `end`, as its `origin`. Each record is held whole.
   *
   * @example
   * ```ts
   * const [first] = chars("é;b;").locatedRecords((input) => input.match(/.;/));
   * [first.raw, first.end.byte]; // => ["é;", 3]
   * chars("b;", { origin: first.end }).location; // => { offset: 2, line: 1, column: 3 }
   * ```
   */
  locatedRecords<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<LocatedRecord<R, ParseError | E, Raw, At>>;
  locatedRecords<O extends Option<unknown>>(
    fn: (input: Input) => O,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<LocatedRecord<SomeOf<O>, ParseError | E, Raw, At>>;
  locatedRecords<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): Iter<LocatedRecord<R, ParseError | E, Raw, At>> {
    const reader = this.$locatedReader(this, fn, options);
    return readerIter("locatedRecords", reader, this.$buffer, options?.onSkip, this.$handOver());
  }

  /**
   * The next `count` code points or bytes, as chunks that are never held. It borrows this cursor, whose next step
   * skips what is left of them. If the input ends first, the last item is an `Err`. Call it between runs
   * of a parser, not inside one.
   *
   * @example
   * ```ts
   * chars(["ab", "cd"]).section(3).orThrow().join(""); // => "abc"
   * ```
   */
  section(count: number): Iter<Result<Raw, ParseError | E>> {
    return this.chunksOf(countedSection(this.$buffer, count));
  }

  /**
   * A `section` of all before `literal`, which stays. If the input ends first, the last item is an `Err`.
   *
   * @example
   * ```ts
   * chars(["a-", "-b"]).sectionUntil("--").orThrow().join(""); // => "a"
   * ```
   */
  sectionUntil(literal: Literal): Iter<Result<Raw, ParseError | E>> {
    return this.chunksOf(delimitedSection(this.$buffer, literal));
  }

  /**
   * All that is unread, as chunks: what was buffered, and then the source's. It owns this cursor. Call it
   * between runs of a parser, not inside one.
   *
   * @example
   * ```ts
   * const input = chars(["ab", "cd"]);
   * input.next();
   * input.rest().orThrow().join(""); // => "bcd"
   * ```
   */
  rest(): Iter<Result<Raw, ParseError | E>> {
    return this.chunksOf(restSection(this.$buffer), this.$handOver());
  }

  /**
   * The loop of `locatedRecords`, for either side.
   *
   * @internal
   */
  $locatedReader<R>(
    owner: Owner,
    fn: (input: never) => Option<R>,
    options?: RecordsOptions<never, unknown>,
  ): Reader<LocatedRecord<R, ParseError | E, Raw, At>> {
    const reader = new LocatedReader<R, E, Data, At>(owner, this, this.$placer(owner), fn, options);
    return reader as Reader<LocatedRecord<R, ParseError | E, Raw, At>>;
  }

  /** @internal */
  protected override $checkEnd(reader?: Fated): End {
    this.$buffer.meetEnd();
    return super.$checkEnd(reader);
  }

  // The buffer knows this, because a close is undone with a run that stalls.
  /** @internal */
  override get $closed(): boolean {
    return this.$buffer.isClosed;
  }

  /** @internal */
  protected override $closeInput(): void {
    this.$buffer.close(this);
  }

  /** @internal */
  override [INSPECT](): string {
    const { medium, data, offset, end, position } = this.$buffer;
    const ahead = medium.format(medium.slice(data, offset, Math.min(end, offset + 16)));
    const place = this.$closed ? "" : ` at ${position}: ${ahead}${end - offset > 16 ? "…" : ""}`;
    return `${typeof data === "string" ? "Chars" : "Bytes"}${super[INSPECT]()}${place}`;
  }

  /** @internal */
  protected abstract $placer(owner: Owner): Placer<Data, At>;

  private chunksOf(section: Reader<unknown>, owned?: this): Iter<Result<Raw, ParseError | E>> {
    checkReadable(this);
    return new ReaderIter(section, this.$buffer, owned) as Iter<Result<Raw, ParseError | E>>;
  }
}
