import { checkFunction, checkObject, type Owner } from "../contract/checks.js";
import { quietly } from "../contract/closing.js";
import { END, type End, isEnd } from "../contract/signals.js";
import { Adapter, type Iter } from "../sync/index.js";
import { Err, Ok, type Option, type Result } from "../values/index.js";
import { checkOption } from "../values/invalid.js";
import type { InputBuffer } from "./buffer/input-buffer.js";
import type { Data } from "./buffer/medium.js";
import { STALLED } from "./buffer/stall.js";
import type { ParserCursor } from "./cursor.js";
import { ParseError } from "./diagnostics/parse-error.js";
import type { RecordsOptions } from "./options.js";

/**
 * The `Err` of a run that began at a count of `interruptions`, and threw `error`. A parser may catch
 * what the input throws, so it is the count that tells whether the input was the cause.
 */
export function failureOfRun<E>(
  buffer: InputBuffer<Data>,
  interruptions: number,
  error: unknown,
): Err<ParseError | E> {
  if (buffer.interruptions !== interruptions) {
    if (buffer.interruption === STALLED) throw STALLED;
    return Err(buffer.interruption as E);
  }
  if (!(error instanceof ParseError)) throw error;
  if (buffer.runs === 1) buffer.giveAway(error);
  return Err(error);
}

/** The loop of `records`, for both sides. If it throws {@link STALLED}, it can be called again. */
export class RecordReader<R, E> {
  state: "reading" | "recovering" | "finished" = "reading";
  /** Where the record that failed started. */
  private failedAt = 0;
  private readonly fn: (input: never) => Option<R>;
  private readonly recover: ((input: never) => unknown) | undefined;

  constructor(
    owner: Owner,
    private readonly input: ParserCursor<unknown, unknown>,
    fn: (input: never) => Option<R>,
    options: RecordsOptions<never> = {},
  ) {
    this.fn = checkFunction(owner, "records", "fn", fn);
    const { recover } = checkObject(owner, "records", "options", options);
    this.recover =
      recover === undefined ? recover : checkFunction(owner, "records", "recover", recover);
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
        else if (input.atEnd) break;
        else {
          const record = fn(input as never);
          if (buffer.interruptions !== interruptions) throw buffer.interruption;
          const hasMoved = input.$progress() > start;
          if (hasMoved && record?.kind === "some") return Ok(record.value);
          checkOption("records", "fn's result", record);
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

  private stuck(record: Option<R>): ParseError {
    const error = this.input.$error();
    if (record.kind === "some") error.message += " (the parser gave a record but consumed nothing)";
    return error;
  }

  private skipFailure(interruptions: number): void {
    const { input } = this;
    input.$recover(this.recover!, this.failedAt);
    if (input.$buffer.interruptions !== interruptions) throw input.$buffer.interruption;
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

export class RecordsIter<R, E> extends Adapter<unknown, Result<R, ParseError | E>> {
  constructor(
    input: Iter<unknown>,
    private readonly reader: RecordReader<R, E>,
  ) {
    super("records", input);
  }

  /** @internal */
  $step(): Result<R, ParseError | E> | End {
    const item = this.reader.read();
    if (this.reader.state === "finished" && !isEnd(item)) quietly(() => this.source.$close());
    return item;
  }
}
