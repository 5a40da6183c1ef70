import { checkFunction, checkObject, type Owner } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import { type Err, Ok, type Option, type Result } from "../../values/index.js";
import { checkOption, invalid } from "../../values/invalid.js";
import { kindOf } from "../../values/tag.js";
import type { ParserCursor } from "../cursors/cursor.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import type { RecordsOptions } from "../options.js";
import { failureOfRun, type Reader } from "./reader.js";

/** Consumes what ends a list of records, if that comes next, and says whether it did. */
export type EndTest<Input> = (input: Input) => boolean | Option<unknown>;

/** The loop of `records` and `recordsUntil`. */
export class RecordReader<R, E> implements Reader<R, E> {
  private state: "reading" | "recovering" | "finished" = "reading";
  /** Where the record that failed started. */
  private failedAt = 0;
  private readonly method: string;
  private readonly fn: (input: never) => Option<R>;
  private readonly recover: ((input: never) => unknown) | undefined;

  /** Without an `end`, the records go on to the end of the input. */
  constructor(
    owner: Owner,
    private readonly input: ParserCursor<unknown, unknown>,
    fn: (input: never) => Option<R>,
    options: RecordsOptions<never> = {},
    private readonly end?: EndTest<never>,
  ) {
    const method = end ? "recordsUntil" : "records";
    this.method = method;
    this.fn = checkFunction(owner, method, "fn", fn);
    const { recover } = checkObject(owner, method, "options", options);
    this.recover =
      recover === undefined ? recover : checkFunction(owner, method, "recover", recover);
  }

  get isFinished(): boolean {
    return this.state === "finished";
  }

  read(): Result<R, ParseError | E> | End {
    const { input, fn } = this;
    const buffer = input.$buffer;
    const { interruptions } = buffer;
    const isOutermost = buffer.runs++ === 0;
    let start = 0;
    try {
      while (this.state !== "finished") {
        if (isOutermost) input.$begin(true);
        else input.$missed.clear();
        start = input.$progress();
        if (this.state === "recovering") this.skipFailure(interruptions);
        else if (this.end ? this.reachesEnd(this.end, interruptions) : input.atEnd) break;
        else {
          const record = fn(input as never);
          buffer.rethrowSince(interruptions);
          const hasMoved = input.$progress() > start;
          if (hasMoved && record?.kind === "some") return Ok(record.value);
          checkOption(this.method, "fn's result", record);
          if (!hasMoved) throw this.stuck(record);
        }
      }
      return END;
    } catch (error) {
      return this.refuse(error, start, interruptions);
    } finally {
      buffer.runs--;
    }
  }

  private reachesEnd(end: EndTest<never>, interruptions: number): boolean {
    const { input } = this;
    const answer = end(input as never);
    input.$buffer.rethrowSince(interruptions);
    if (answer === true || kindOf(answer) === "some") return true;
    if (answer !== false && kindOf(answer) !== "none") {
      throw invalid(TypeError, this.method, "end's result", "a boolean or an Option", answer);
    }
    if (!input.atEnd) return false;
    // There is nothing left for `recover` to skip.
    const error = input.$error();
    this.state = "finished";
    throw error;
  }

  private stuck(record: Option<R>): ParseError {
    const error = this.input.$error();
    if (record.kind === "some") error.message += " (the parser gave a record but consumed nothing)";
    return error;
  }

  private skipFailure(interruptions: number): void {
    const { input } = this;
    input.$recover(this.recover!, this.failedAt);
    input.$buffer.rethrowSince(interruptions);
    // Reading on from the same place would fail in the same way for ever.
    this.state = input.$progress() > this.failedAt ? "reading" : "finished";
  }

  private refuse(error: unknown, start: number, interruptions: number): Err<ParseError | E> {
    const buffer = this.input.$buffer;
    const failure = failureOfRun<E>(buffer, interruptions, error);
    const isSyntax =
      buffer.interruptions === interruptions && (error as ParseError).code === "SYNTAX";
    this.state = isSyntax && this.recover && this.state === "reading" ? "recovering" : "finished";
    this.failedAt = start;
    return failure;
  }
}
