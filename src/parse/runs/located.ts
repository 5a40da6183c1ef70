import { checkFunction, checkObject, type Owner } from "../../contract/checks.js";
import { type End, END, isEnd } from "../../contract/signals.js";
import type { Option, Result } from "../../values/index.js";
import { markLast } from "../../values/tag.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import type { Reader } from "./reader.js";
import { type RecordInput, RecordReader, type RecordsOptions } from "./records.js";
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

/** The stretch of the input that an item covers, while it is being read. */
interface Stretch<S, At> {
  readonly start: At;
  /** The position of `start`. */
  readonly from: number;
  /** The input of a record. That of an `Err` is gathered in `parts`, which reach the position `gatheredTo`. */
  raw: S | undefined;
  parts: S[] | undefined;
  gatheredTo: number;
}

/**
 * The loop of `locatedRecords`. An item takes up to three runs, any of which may stall: the record, its
 * recovery, and the look at where they have ended.
 */
export class LocatedReader<R, E, S extends Data, At> implements Reader<Item<R, E, S, At>> {
  private readonly records: RecordReader<R, E>;
  private readonly buffer: InputBuffer<S>;
  /** Once the input has failed, an item covers nothing, so that going on from its end loses nothing. */
  private state: "reading" | "inputFailed" = "reading";
  /** The results that have yet to be located: that of a record, and then any error of its recovery. */
  private readonly results: Result<R, ParseError | E>[] = [];
  private stretch: Stretch<S, At> | undefined = undefined;

  constructor(
    owner: Owner,
    private readonly input: RecordInput,
    private readonly placer: Placer<S, At>,
    fn: (input: never) => Option<R>,
    options: RecordsOptions<never, unknown> = {},
  ) {
    checkFunction(owner, METHOD, "fn", fn);
    const { recover, onSkip } = checkObject(owner, METHOD, "options", options);
    const held = typeof recover === "function" ? () => this.recover(recover as typeof fn) : recover;
    this.buffer = input.$buffer as InputBuffer<S>;
    this.records = new RecordReader(METHOD, owner, input, () => this.record(fn), {
      recover: held,
      onSkip,
    });
    this.records.beforeForgetting = () => this.gather();
  }

  get isFinished(): boolean {
    return this.results.length === 0 && (this.state === "inputFailed" || this.records.isFinished);
  }

  get looksFirst(): boolean {
    return this.results.length === 0 && this.state === "reading" && this.records.looksFirst;
  }

  read(): Item<R, E, S, At> | End {
    const { records, results } = this;
    if (results.length === 0) {
      const result = this.state === "inputFailed" ? END : records.read();
      if (isEnd(result)) return END;
      const end = result.kind === "ok" ? this.placer.plainlyAfter(this.stretch!.raw!) : undefined;
      if (end !== undefined) {
        const { raw, start } = this.stretch!;
        this.stretch = undefined;
        return { result, raw: raw!, start, end };
      }
      this.note(result);
    }
    const failure = records.finishRecovery();
    if (failure) this.note(failure);
    const located = run<Item<R, E, S, At>, E>(this.buffer, this);
    if (located.kind === "ok") return located.value;
    // The bytes for `raw` could not be read.
    results[1] = markLast(located);
    this.state = "inputFailed";
    return this.read();
  }

  /** Finds where the item ends, and gives it. */
  parseOnce(): Item<R, E, S, At> {
    const { buffer, placer, results } = this;
    this.input.$begin(true);
    const { start, from, raw } = this.stretch ?? this.begin();
    if (this.state === "inputFailed")
      return { result: results.shift()!, raw: buffer.medium.empty, start, end: start };
    const covered = {
      raw: raw ?? this.gathered(),
      start,
      end: buffer.position < from ? start : placer.here(),
    };
    this.stretch = undefined;
    return { result: results.shift()!, ...covered };
  }

  private note(result: Result<R, ParseError | E>): void {
    this.results.push(result);
    if (this.buffer.runs.interruption !== undefined) this.state = "inputFailed";
  }

  private begin(): Stretch<S, At> {
    const start = this.placer.here();
    const from = this.buffer.position;
    this.stretch = { start, from, raw: undefined, parts: undefined, gatheredTo: from };
    return this.stretch;
  }

  private record(fn: (input: never) => Option<R>): Option<R> {
    const { buffer } = this;
    const stretch = this.begin();
    const mark = buffer.mark();
    try {
      const record = fn(this.input as never);
      const hasMoved = buffer.position > mark.position;
      if (hasMoved && record?.kind === "some") stretch.raw = buffer.since(mark.position);
      if (hasMoved && record?.kind === "none") this.stretch = undefined;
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
    const { buffer } = this;
    const stretch = this.stretch ?? this.begin();
    const to = Math.min(buffer.position, stretch.from + buffer.maxLength + 1);
    if (to <= stretch.gatheredTo) return;
    const part = buffer.slice(stretch.gatheredTo, to);
    stretch.parts ??= [];
    stretch.parts.push(part);
    stretch.gatheredTo = to;
  }

  private gathered(): S {
    const { medium, position, maxLength } = this.buffer;
    this.gather();
    const { parts = [], from } = this.stretch!;
    const all = medium.join(parts);
    const length = Math.max(0, Math.min(position - from, maxLength));
    return medium.handOver(medium.slice(all, 0, medium.splits(all, length) ? length - 1 : length));
  }
}
