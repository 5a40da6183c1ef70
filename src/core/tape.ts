import { END, type End } from "./signals.js";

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

  append(item: T): void {
    const cell = this.end;
    cell.item = item;
    this.end = cell.next = { item: undefined, next: undefined };
  }

  /** Records the source's failure, so that no reader takes it for the end of the input. */
  fail(error: unknown): void {
    this.thrown ??= [error];
  }

  /** What a reader gets at the end of a finished source. */
  finish(): End {
    if (this.thrown) throw this.thrown[0];
    return END;
  }
}
