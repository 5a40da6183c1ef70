import { checkFunction, checkObject, type Owner } from "../contract/checks.js";
import { quietly } from "../contract/closing.js";
import { END, type End, isEnd } from "../contract/signals.js";
import { Adapter, type Iter } from "../sync/index.js";
import { Err, Ok, type Option, type Result } from "../values/index.js";
import { checkOption } from "../values/invalid.js";
import { ParseError } from "./errors/parse-error.js";
import type { Reel } from "./input/reel.js";
import { STARVED } from "./input/stream-reel.js";
import type { Data } from "./input/units.js";
import type { RecordsOptions } from "./options.js";
import type { ParserCursor } from "./parser.js";

// A `catch` in a parser may swallow what the input threw. The reel counts those throws, so that a run
// which met one never counts as a record or as a ParseError.

/** `outcome`, unless the input was interrupted since the count was `interruptions`. */
export function unlessInterrupted<R, E>(
  reel: Reel<Data>,
  interruptions: number,
  outcome: R,
): R | Err<E> {
  if (reel.interruptions === interruptions) return outcome;
  const cause = reel.interruption();
  if (cause === STARVED) throw cause;
  return Err(cause as E);
}

/** The outcome of a run that threw `error`. */
export function outcomeOfThrow<E>(
  reel: Reel<Data>,
  interruptions: number,
  error: unknown,
): Err<ParseError | E> {
  if (reel.interruptions === interruptions && !(error instanceof ParseError)) throw error;
  return unlessInterrupted<Err<ParseError>, E>(reel, interruptions, Err(error as ParseError));
}

/** The loop of `records`, for both sides. If it throws {@link STARVED}, it can be called again. */
export class RecordReader<R, E> {
  /** Set once the last item has been given. */
  finished = false;
  /** Where the record that failed started, while it has yet to be skipped. */
  private failedAt = -1;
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
    input.$reel.parsers++;
  }

  read(): Result<R, ParseError | E> | End {
    const { input, fn } = this;
    const reel = input.$reel;
    while (!this.finished) {
      const { interruptions } = reel;
      const start = input.$progress();
      input.$begin();
      try {
        if (this.failedAt >= 0) this.skipFailure(interruptions);
        else if (input.atEnd) break;
        else {
          const record = fn(input as never);
          if (reel.interruptions !== interruptions) throw reel.interruption();
          checkOption("records", "fn's result", record);
          if (input.$progress() <= start) throw input.$error();
          if (record.kind === "some") return Ok(record.value);
        }
      } catch (error) {
        return this.refuse(outcomeOfThrow<E>(reel, interruptions, error), start, interruptions);
      }
    }
    return END;
  }

  private skipFailure(interruptions: number): void {
    const { input, recover } = this;
    recover!(input as never);
    if (input.$reel.interruptions !== interruptions) throw input.$reel.interruption();
    // Reading on from the same place would fail in the same way for ever.
    this.finished = input.$progress() <= this.failedAt;
    this.failedAt = -1;
  }

  private refuse(
    outcome: Err<ParseError | E>,
    start: number,
    interruptions: number,
  ): Err<ParseError | E> {
    const isSyntax =
      this.input.$reel.interruptions === interruptions &&
      (outcome.error as ParseError).code === "SYNTAX";
    if (isSyntax && this.recover && this.failedAt < 0) this.failedAt = start;
    else this.finished = true;
    return outcome;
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
    if (this.reader.finished && !isEnd(item)) quietly(() => this.source.$close());
    return item;
  }
}
