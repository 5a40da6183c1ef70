import { closeAll } from "../../contract/closing.js";
import { closeForeign, cursorBehind, type Foreign, readStep } from "../../contract/foreign.js";
import { type End, isEnd } from "../../contract/signals.js";
import { Stage } from "../core/stage.js";

/** Reads an iterable, or an iterator that is not one of this library's. */
export class ForeignIter<T> extends Stage<T> {
  /** Whether the iterator ended or threw by itself. */
  private finished = false;

  private iterator: Foreign | undefined;

  /**
   * `stepped` is the source if it has a `next()`, and `iterable` is the source if it has an iterator
   * symbol. That is asked at the first pull, and wins: a database cursor's own `next()` gives rows.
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

  override $release(): void {
    const { iterator, stepped, finished } = this;
    this.iterator = this.iterable = this.stepped = undefined;
    closeAll([
      { $close: () => closeForeign(iterator, finished) },
      { $close: () => cursorBehind(iterator, stepped)?.close!() },
    ]);
  }
}
