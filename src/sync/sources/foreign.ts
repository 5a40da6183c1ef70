import { closeAll } from "../../contract/closing.js";
import { cleanupOf, type Foreign, readStep } from "../../contract/foreign.js";
import { type End, isEnd } from "../../contract/signals.js";
import { DISPOSE } from "../../contract/symbols.js";
import { Stage } from "../core/stage.js";

/** Reads an iterable, or an iterator that is not one of this library's. */
export class ForeignIter<T> extends Stage<T> {
  /** Whether the iterator ended or threw by itself. */
  private finished = false;

  private iterator: Foreign | undefined;

  /**
   * The source is `stepped` if it has a `next()`, and `iterable` if it has an iterator symbol. One that has
   * both is read through the symbol, because a database cursor's own `next()` gives bare rows.
   */
  constructor(
    private stepped: Foreign | undefined,
    private iterable: Iterable<T> | undefined,
  ) {
    super();
    this.iterator = stepped;
  }

  $step(): T | End {
    if (this.iterable !== undefined) {
      this.iterator = this.iterable[Symbol.iterator]();
      this.iterable = undefined;
    }
    try {
      const item = readStep<T>(this.iterator!.next());
      if (isEnd(item)) this.finished = true;
      return item;
    } catch (error) {
      this.finished = true;
      throw error;
    }
  }

  override $cleanUp(): void {
    const { iterator, stepped, finished } = this;
    this.iterator = this.iterable = this.stepped = undefined;
    closeAll([
      cleanupOf(iterator, [DISPOSE]) ?? (() => finished || iterator?.return?.()),
      // A database cursor is not closed by the iterator that it gives.
      stepped === iterator ? undefined : cleanupOf(stepped, [DISPOSE]),
    ]);
  }
}
