import { checkFunction, checkObject, type Owner } from "../../contract/checks.js";
import { END, type End, isEnd } from "../../contract/signals.js";
import type { Err, Option, Result } from "../../values/index.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import type { RecordsOptions } from "../options.js";
import type { Reader } from "./reader.js";
import { type RecordInput, RecordReader } from "./records.js";
import { run } from "./run.js";

/** An item of `locatedRecords`. `Raw` is text or bytes, and `At` is a `Place` or a position. */
export interface LocatedRecord<R, E, Raw, At> {
  /** What `records` gives. */
  readonly result: Result<R, E>;
  /** The input from `start` to `end`. For an `Err`, it is no more than the first `maxLength` units of that. */
  readonly raw: Raw;
  /** Where the record starts. */
  readonly start: At;
  /** Where the next one can start. For an `Err`, that is after what `recover` has skipped. */
  readonly end: At;
}

/** Says where a cursor stands. */
export interface Placer<S, At> {
  /** It may read. */
  here(): At;
  /** The same with no read, if that is quick to tell from `record`: all that has been consumed since the latest answer. */
  plainlyAfter(record: S): At | undefined;
}

const METHOD = "locatedRecords";

type Item<R, E, S, At> = LocatedRecord<R, ParseError | E, S, At>;

/**
 * The loop of `locatedRecords`. An item takes up to three runs, any of which may stall: the record, its
 * recovery, and the look at where they have ended.
 */
export class LocatedReader<R, E, S extends Data, At> implements Reader<Item<R, E, S, At>> {
  private readonly records: RecordReader<R, E>;
  private readonly buffer: InputBuffer<S>;
  /** The result of the item that is under way, and any error of its recovery, which is the item after it. */
  private result: Result<R, ParseError | E> | undefined = undefined;
  private failure: Err<ParseError | E> | undefined = undefined;
  /** Where that item starts, once its record has begun, and that as a position. */
  private start: At | undefined = undefined;
  private from = 0;
  /** Its input, if it is a record. That of an `Err` is gathered in `parts`, which reach `gatheredTo`. */
  private raw: S | undefined = undefined;
  private parts: S[] = [];
  private gatheredTo = 0;
  /** Whether the input has failed in it. It then takes in nothing, so that going on from its end loses nothing. */
  private isCutShort = false;

  constructor(
    owner: Owner,
    private readonly input: RecordInput,
    private readonly placer: Placer<S, At>,
    fn: (input: never) => Option<R>,
    options: RecordsOptions<never, unknown> = {},
  ) {
    checkFunction(owner, METHOD, "fn", fn);
    const { recover } = checkObject(owner, METHOD, "options", options);
    const held = typeof recover === "function" ? () => this.recover(recover as typeof fn) : recover;
    this.buffer = input.$buffer as InputBuffer<S>;
    this.records = new RecordReader(METHOD, owner, input, () => this.record(fn), { recover: held });
    this.records.onSkip = () => this.gather();
  }

  get isFinished(): boolean {
    return this.result === undefined && (this.isCutShort || this.records.isFinished);
  }

  read(): Item<R, E, S, At> | End {
    const { buffer, records } = this;
    if (this.result === undefined) {
      const { interruptions } = buffer;
      const result = this.isCutShort ? END : records.read();
      if (isEnd(result)) return END;
      const { raw, start } = this;
      const end = result.kind === "ok" ? this.placer.plainlyAfter(raw!) : undefined;
      if (end !== undefined) {
        this.start = undefined;
        return { result, raw: raw!, start: start!, end };
      }
      this.result = result;
      this.isCutShort = buffer.interruptions !== interruptions;
    }
    if (records.isRecovering) {
      const { interruptions } = buffer;
      const recovered = records.runOnce();
      if (recovered.kind === "err") this.failure = recovered;
      this.isCutShort = buffer.interruptions !== interruptions;
    }
    const ended = run<Item<R, E, S, At>, E>(buffer, this);
    if (ended.kind === "ok") return ended.value;
    // The bytes for `raw` could not be read.
    this.failure = ended;
    this.isCutShort = true;
    return this.read();
  }

  /** Finds where the item ends, and gives it. */
  turn(): Item<R, E, S, At> {
    const { buffer, placer, isCutShort } = this;
    this.input.$begin(true);
    if (this.start === undefined) this.begin(placer.here());
    const start = this.start!;
    const raw = isCutShort ? buffer.medium.empty : (this.raw ?? this.gathered());
    const end = isCutShort || buffer.position < this.from ? start : placer.here();
    const item = { result: this.result!, raw, start, end };
    this.result = this.failure;
    this.failure = undefined;
    this.start = isCutShort ? start : undefined;
    return item;
  }

  private begin(start: At): void {
    this.start = start;
    this.raw = undefined;
    this.from = this.buffer.position;
    this.gatheredTo = this.from;
    if (this.parts.length > 0) this.parts = [];
  }

  private record(fn: (input: never) => Option<R>): Option<R> {
    const { buffer } = this;
    this.begin(this.placer.here());
    const mark = buffer.mark();
    try {
      const record = fn(this.input as never);
      const hasMoved = buffer.position > mark.position;
      if (hasMoved && record?.kind === "some") this.raw = buffer.since(mark.position);
      if (hasMoved && record?.kind === "none") this.start = undefined;
      return record;
    } finally {
      buffer.release(mark);
    }
  }

  private recover(fn: (input: never) => unknown): void {
    const { buffer } = this;
    this.gather();
    const mark = buffer.mark();
    try {
      fn(this.input as never);
    } finally {
      buffer.release(mark);
    }
  }

  /** Keeps the input up to the cursor, before the buffer forgets it. */
  private gather(): void {
    const { buffer, gatheredTo } = this;
    const to = Math.min(buffer.position, this.from + buffer.maxLength + 1);
    if (to <= gatheredTo) return;
    this.parts.push(buffer.slice(gatheredTo, to));
    this.gatheredTo = to;
  }

  private gathered(): S {
    const { medium, position, maxLength } = this.buffer;
    this.gather();
    const all = medium.join(this.parts);
    const length = Math.max(0, Math.min(position - this.from, maxLength));
    return medium.slice(all, 0, medium.splits(all, length) ? length - 1 : length);
  }
}
