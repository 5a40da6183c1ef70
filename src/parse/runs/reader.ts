import { quietly } from "../../contract/closing.js";
import { END, type End, isEnd } from "../../contract/signals.js";
import { Stage } from "../../sync/index.js";
import type { Result } from "../../values/index.js";
import { markLast } from "../../values/tag.js";
import type { InputBuffer } from "../buffer/input-buffer.js";
import type { Data } from "../buffer/medium.js";
import type { ParseError } from "../diagnostics/parse-error.js";
import { run, wasStopped } from "./run.js";

/**
 * Makes items out of a cursor's input: records, the chunks of a section, or the elements of an array. It
 * never waits, so it serves both sides. If `read` stalls, it can be called again.
 */
export interface Reader<T> {
  read(): T | End;
  /** Whether the last item has been given. */
  readonly isFinished: boolean;
  /** Whether the next `read` is sure to start by looking at the unit at the cursor. */
  readonly looksFirst?: boolean;
  /** Does now what has to follow its latest `Err`, and gives the `Err` of that if it fails too. */
  finishRecovery?(): T | undefined;
}

export type ResultReader<R, E> = Reader<Result<R, ParseError | E>>;

/** A reader that runs no code of the user's, and whose first `Err` is its last item. */
export abstract class SimpleReader<S extends Data, R, E> implements ResultReader<R, E> {
  isFinished = false;

  constructor(readonly buffer: InputBuffer<S>) {}

  read(): Result<R, ParseError | E> | End {
    if (this.isFinished) return END;
    const result = run<R | End, E>(this.buffer, this);
    if (result.kind === "ok") return isEnd(result.value) ? END : (result as Result<R, never>);
    this.isFinished = true;
    return wasStopped(this.buffer, result.error) ? END : markLast(result);
  }

  abstract parseOnce(): R | End;
}

/** A cursor, or its buffer, that is closed with the iterator of its reader. */
export interface Owned {
  $release(fate: "read" | "cut"): void;
}

/** The items of a reader. It closes `owned`, if it has been given that. */
export class ReaderIter<T> extends Stage<T> {
  constructor(
    private readonly reader: Reader<T>,
    private readonly buffer: InputBuffer<Data>,
    private readonly owned?: Owned,
  ) {
    super();
  }

  /** @internal */
  get $isPartial(): boolean {
    return this.buffer.isPartial;
  }

  /** @internal */
  $step(): T | End {
    const item = this.reader.read();
    if (this.reader.isFinished && !isEnd(item)) this.releaseQuietly();
    return item;
  }

  /** @internal */
  override $cleanUp(): void {
    const hasReadAll = (this.$fate === "read" || this.$fate === "ended") && !this.reader.isFinished;
    this.owned?.$release(hasReadAll ? "read" : "cut");
  }

  // Inside `$step`, this closure would cost an allocation for every item.
  private releaseQuietly(): void {
    quietly(() => this.$cleanUp());
  }
}
