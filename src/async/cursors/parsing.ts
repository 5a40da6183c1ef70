import { type Fated, noteEnd } from "../../contract/fate.js";
import type { Poll, Wait } from "../../contract/signals.js";
import type { InputBuffer } from "../../parse/buffer/input-buffer.js";
import type { Data } from "../../parse/buffer/medium.js";
import type { UnitCursor } from "../../parse/cursors/unit-cursor.js";
import type { ParseError } from "../../parse/diagnostics/parse-error.js";
import type { LocatedRecord } from "../../parse/runs/located.js";
import type { ResultReader } from "../../parse/runs/reader.js";
import type { RecordsOptions } from "../../parse/runs/records.js";
import {
  countedSection,
  delimitedSection,
  restSection,
  type SectionReader,
} from "../../parse/runs/section-reader.js";
import type { Option, Result } from "../../values/index.js";
import type { SomeOf } from "../../values/option.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncParser, asyncReaderIter, AsyncReaderIter } from "./parser.js";

/**
 * An async iterator that runs the parsers of `Input`, a sync cursor on text or bytes. `E` is what the input can fail
 * with. `Chunk` is what its sections give, `Literal` what it can look for, and `At` what says where a record is.
 */
export class AsyncParserCursor<
  out T,
  Input,
  out E,
  out Chunk = unknown,
  in Literal = never,
  out At = unknown,
> extends AsyncParser<T, Input, E, Literal> {
  /**
   * What `records` gives, each with its input and with where that starts and ends, as on the sync side. A text
   * record that ends in a CR comes with the character after it, which settles its line number.
   *
   * @example
   * ```ts
   * const located = charsAsync(["a;", "b;"]).locatedRecords((input) => input.match(/.;/));
   * await located.map(({ raw, end }) => [raw, end.byte]).collect(); // => [["a;", 2], ["b;", 4]]
   * ```
   */
  locatedRecords<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<LocatedRecord<R, ParseError | E, Chunk, At>>;
  locatedRecords<O extends Option<unknown>>(
    fn: (input: Input) => O,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<LocatedRecord<SomeOf<O>, ParseError | E, Chunk, At>>;
  locatedRecords<R>(
    fn: (input: Input) => Option<R>,
    options?: RecordsOptions<Input, Literal>,
  ): AsyncIter<LocatedRecord<R, ParseError | E, Chunk, At>> {
    const cursor = this.$cursor as UnitCursor<T, E, Literal, Chunk, At>;
    return asyncReaderIter(
      this,
      cursor.$locatedReader(this, fn, options),
      "owned",
      options?.onSkip,
    );
  }

  /**
   * The next `count` code points or bytes, as chunks that come as soon as they have arrived, and are never
   * held. It borrows this iterator, whose next step skips what is left of them. If the input ends first,
   * the last item is an `Err`. Call it between runs of a parser, not inside one.
   *
   * @example
   * ```ts
   * await charsAsync(["ab", "cd"]).section(3).tryCollect(); // => Ok(["ab", "c"])
   * ```
   */
  section(count: number): AsyncIter<Result<Chunk, ParseError | E>> {
    const reader = countedSection<Data, E>(this.$bufferFor("section"), count);
    return new AsyncSectionIter(this, reader) as AsyncIter<Result<Chunk, ParseError | E>>;
  }

  /**
   * A `section` of all before `literal`, which stays. If the input ends first, the last item is an `Err`.
   *
   * @example
   * ```ts
   * await charsAsync(["a-", "-b"]).sectionUntil("--").tryCollect(); // => Ok(["a"])
   * ```
   */
  sectionUntil(literal: Literal): AsyncIter<Result<Chunk, ParseError | E>> {
    const reader = delimitedSection<Data, E>(this.$bufferFor("sectionUntil"), literal);
    return new AsyncSectionIter(this, reader) as AsyncIter<Result<Chunk, ParseError | E>>;
  }

  /**
   * All that is unread, as chunks: what was buffered, and then the source's. It owns this iterator. Call it
   * between runs of a parser, not inside one.
   *
   * @example
   * ```ts
   * const input = charsAsync(["ab", "cd"]);
   * await input.next();
   * await input.rest().tryCollect(); // => Ok(["b", "cd"])
   * ```
   */
  rest(): AsyncIter<Result<Chunk, ParseError | E>> {
    const reader = restSection<Data, E>(this.$bufferFor("rest"));
    return new AsyncReaderIter(this, reader as ResultReader<Chunk, E>, "owned");
  }

  /**
   * The buffer, for a method that starts where the cursor stands.
   *
   * @internal
   */
  protected $bufferFor(method: string): InputBuffer<Data> {
    const buffer = this.$cursor.$buffer;
    if (buffer.isInParser || !this.$requests?.isBusy) return buffer;
    throw new TypeError(`${method}: an earlier parseNext or next is still pending; await it first`);
  }
}

/** A section. A small one costs little more than a task for each step and a general close would, so it avoids both. */
class AsyncSectionIter<E> extends AsyncReaderIter<Result<Data, ParseError | E>> {
  constructor(
    input: AsyncParserCursor<unknown, unknown, E>,
    private readonly section: SectionReader<Data, E>,
  ) {
    super(input, section, "borrowed");
    // It is no subclass, so a reader need not look for overrides.
    this.$fate = undefined!;
  }

  override $request<Answer>(poll: () => Answer | Wait): Promise<Answer> {
    const isReady =
      this.section.isReady && this.$requests === undefined && this.input.$isIdle && !this.$closed;
    return isReady ? Promise.resolve(poll() as Answer) : super.$request(poll);
  }

  override $next(reader?: Fated, fate?: "read" | "ended"): Poll<Result<Data, ParseError | E>> {
    if (!this.section.isSpent || this.$closed) return super.$next(reader, fate);
    this.$closeAtOnce();
    return noteEnd(this, reader, fate);
  }
}
