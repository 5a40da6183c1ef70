import { closeForeign, type Foreign, readStep } from "../../contract/foreign.js";
import { type End, isEnd } from "../../contract/signals.js";
import { Stage } from "../core/stage.js";

/** Reads an iterable, or an iterator that is not one of this library's. */
export class ForeignIter<T> extends Stage<T> {
  /** Whether the iterator ended or threw by itself. */
  private finished = false;

  /** An iterable is asked for its iterator at the first pull; `iterator` stands in until then. */
  constructor(
    private iterator: Foreign | undefined,
    private iterable: Iterable<T> | undefined,
  ) {
    super();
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
    const { iterator } = this;
    this.iterator = this.iterable = undefined;
    closeForeign(iterator, this.finished);
  }
}
