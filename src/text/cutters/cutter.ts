import type { Skip } from "../../contract/signals.js";

/** An item that has passed `maxLength`. */
export const TOO_LONG: unique symbol = Symbol("too long");

/** Cuts text, which arrives a piece at a time, into items. */
export interface Cutter {
  /** Whether it goes on after `TOO_LONG`, which it then gives at the end of that item. */
  readonly skipsLong?: boolean;
  /** The line that the latest item is on, or the unfinished one if none was just cut. */
  readonly line: number;
  /** How many of the units that were loaded are in no item yet. */
  readonly held: number;
  /** Adds text. Only called once `cut` has given `SKIP`. */
  load(text: string): void;
  /** The next item, or `SKIP` if that takes more text. */
  cut(): string | Skip | typeof TOO_LONG;
  /** Says that no more text will come, so `cut` gives what is unfinished. */
  end(): void;
}

/** Counts the lines of text that arrives a piece at a time. */
export class LineCounter {
  line = 1;
  private afterCR = false;

  pass(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (unit === 13 || (unit === 10 && !this.afterCR)) this.line++;
      this.afterCR = unit === 13;
    }
  }
}
