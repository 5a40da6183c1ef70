import { quietly } from "../../contract/closing.js";
import { END, type End, isEnd } from "../../contract/signals.js";
import { Stage } from "../../sync/index.js";
import { Err, Ok, type Result } from "../../values/index.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import { STALLED } from "../buffer/stall.js";
import { ParseError } from "../diagnostics/parse-error.js";

/**
 * Makes items out of a cursor's input: records, the chunks of a section, or the elements of an array. It
 * never waits, so it serves both sides. If `read` throws {@link STALLED}, it can be called again.
 */
export interface Reader<R, E> {
  read(): Result<R, ParseError | E> | End;
  /** Whether the last item has been given. */
  readonly isFinished: boolean;
}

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
  if (buffer.runs <= 1) buffer.giveAway(error);
  return Err(error);
}

/** A reader that runs no code of the user's, and whose first `Err` is its last item. */
export abstract class SimpleReader<S extends Data, R, E> implements Reader<R, E> {
  isFinished = false;

  constructor(protected readonly buffer: InputBuffer<S>) {}

  read(): Result<R, ParseError | E> | End {
    if (this.isFinished) return END;
    const { interruptions } = this.buffer;
    try {
      const item = this.next();
      return isEnd(item) ? END : Ok(item);
    } catch (error) {
      const failure = failureOfRun<E>(this.buffer, interruptions, error);
      this.isFinished = true;
      return failure;
    }
  }

  protected abstract next(): R | End;
}

/** The items of a reader. It closes `owned`, if it has been given that. */
export class ReaderIter<R, E> extends Stage<Result<R, ParseError | E>> {
  constructor(
    private readonly reader: Reader<R, E>,
    private readonly owned?: { $close(): void },
  ) {
    super();
  }

  /** @internal */
  $step(): Result<R, ParseError | E> | End {
    const item = this.reader.read();
    if (this.reader.isFinished && !isEnd(item)) quietly(() => this.$release());
    return item;
  }

  /** @internal */
  override $release(): void {
    this.owned?.$close();
  }
}
