import { Queue } from "../../collections/queue.js";
import { checkNumber, checkObject, LIMIT, type Owner } from "../../contract/checks.js";
import type { Pollable } from "../../contract/fate.js";
import { type End, END, toOption, type Wait, WAIT } from "../../contract/signals.js";
import { None, Ok, Option, Result } from "../../values/index.js";
import { type SeekError, seekFailure } from "./seeking.js";

/** Options of {@link Iter.seekable}. */
export interface SeekableOptions {
  /** How many consumed items to keep for seeking back. Default `Infinity`. */
  history?: number;
}

/** The items that a seekable cursor of either side holds, behind it and ahead, and where it stands among them. */
export class History<T> extends Queue<T> {
  position = 0;
  /** How many attempts are under way. Nothing is forgotten during one. */
  attempts = 0;
  /** The position of the first item that is held. */
  private oldest = 0;
  /** The item just before that, so that `current` works with no history. */
  private before: T | End = END;
  private readonly most: number;

  constructor(
    private readonly cursor: NonNullable<Owner> & Pollable<T> & { readonly $closed: boolean },
    options: SeekableOptions = {},
  ) {
    super();
    const { history = Infinity } = checkObject(cursor, "seekable", "options", options);
    this.most = checkNumber(cursor, "seekable", "history", history, LIMIT);
  }

  /** The index of the item `n` places ahead. */
  ahead(n: number): number {
    return this.position - this.oldest + n;
  }

  current(): Option<T> {
    if (this.cursor.$closed) return None;
    const index = this.ahead(-1);
    return toOption(index < 0 ? this.before : this.at(index));
  }

  /** Moves to `position`, and steps the cursor to get past what is held. */
  seekTo(position: number): Result<number, SeekError> | Wait {
    const { cursor, oldest } = this;
    if (cursor.$closed) return seekFailure("CLOSED", position);
    if (position < oldest)
      return seekFailure(position < 0 ? "BEFORE_START" : "FORGOTTEN", position);
    this.position = Math.min(position, oldest + this.size);
    this.forget();
    while (this.position < position) {
      const item = cursor.$pull();
      if (item === WAIT) return WAIT;
      if (item === END) return seekFailure("PAST_END", position);
    }
    return Ok(position);
  }

  forget(): void {
    if (this.attempts > 0 || this.cursor.$closed) return;
    for (; this.ahead(0) > this.most; this.oldest++) this.before = this.shift();
  }
}
