import { END, type End } from "../contract/signals.js";

/** A place on a {@link Tape}. It has its item once it has a `next`. */
export interface Cell<T> {
  item: T | undefined;
  next: Cell<T> | undefined;
}

/**
 * What a source has given, for several readers. It is a linked list and the tape holds only its
 * blank end, so the cells behind the slowest reader are garbage.
 */
export class Tape<T> {
  end: Cell<T> = { item: undefined, next: undefined };
  private thrown: [error: unknown] | undefined;

  /**
   * Appends what `pull` gives, unless that is `END`. A throw is kept, so that no reader takes it for
   * the end of the input.
   */
  record(pull: () => T | End): void {
    try {
      const item = pull();
      if (item === END) return;
      this.end.item = item;
      this.end = this.end.next = { item: undefined, next: undefined };
    } catch (error) {
      this.thrown ??= [error];
    }
  }

  /** What a reader gets at the end of a finished source. One that `isLate` was made after that had been closed early. */
  finish(isLate: boolean): End {
    if (this.thrown) throw this.thrown[0];
    if (isLate) {
      throw new TypeError(
        "memoize: the memo was closed before its source had ended, so it holds only a part of the items; close it after its last reader",
      );
    }
    return END;
  }
}
