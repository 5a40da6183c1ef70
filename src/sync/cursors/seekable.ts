import { Queue } from "../../collections/queue.js";
import { checkNumber, checkObject, INTEGER, LIMIT } from "../../contract/checks.js";
import { END, type End, toOption } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { None, Ok, type Option, type Result } from "../../values/index.js";
import { BufferedCursor } from "./buffered.js";
import { attempt, type Outcome, type SeekError, seekFailure } from "./seeking.js";

/** Options of {@link Iter.seekable}. */
export interface SeekableOptions {
  /** How many consumed items to keep for seeking back. Default `Infinity`. */
  history?: number;
}

/**
 * The cursor of {@link Iter.seekable}. Positions count from the start of the input.
 *
 * @example
 * ```ts
 * new SeekableIter([1], { history: 0 }).collect(); // => [1]
 * ```
 */
export class SeekableIter<out T> extends BufferedCursor<T> {
  /** @internal */
  protected readonly buffer = new Queue<T>();
  private consumed = 0;
  /** The position of the buffer's first item. */
  private oldest = 0;
  /** The item just before the buffer, so that `current()` works with no history. */
  private beforeOldest: T | End = END;
  /** How many attempts are under way. Nothing is forgotten during one. */
  private attempts = 0;
  private readonly history: number;

  constructor(source: Source<T>, options: SeekableOptions = {}) {
    super("seekable", source);
    const { history = Infinity } = checkObject(this, "seekable", "options", options);
    this.history = checkNumber(this, "seekable", "history", history, LIMIT);
  }

  /**
   * How many items lie behind the cursor.
   *
   * @example
   * ```ts
   * const letters = of("a", "b").seekable();
   * letters.next();
   * letters.position; // => 1
   * ```
   */
  get position(): number {
    return this.consumed;
  }

  /**
   * The item just behind the cursor: `None` at the start, and once closed.
   *
   * @example
   * ```ts
   * const letters = of("a", "b").seekable();
   * letters.next();
   * letters.current(); // => Some("a")
   * ```
   */
  current(): Option<T> {
    if (this.$closed) return None;
    const behind = this.consumed - this.oldest;
    return toOption(behind > 0 ? this.buffer.at(behind - 1) : this.beforeOldest);
  }

  /**
   * Moves by `delta` items, back if it is negative, and gives the new position.
   *
   * @example
   * ```ts
   * of("a", "b", "c").seekable().seek(2); // => Ok(2)
   * ```
   */
  seek(delta: number): Result<number, SeekError> {
    return this.seekTo(this.consumed + checkNumber(undefined, "seek", "delta", delta, INTEGER));
  }

  /**
   * Moves to `position`. One that has left the history is an `Err`, and the cursor stays. One past
   * the end is an `Err`, and the cursor stops at the end.
   *
   * @example
   * ```ts
   * const letters = of("a", "b", "c").seekable();
   * letters.seekTo(2); // => Ok(2)
   * letters.next(); // => Some("c")
   * ```
   */
  seekTo(position: number): Result<number, SeekError> {
    checkNumber(undefined, "seekTo", "position", position, INTEGER);
    if (this.$closed) return seekFailure("CLOSED", position);
    if (position < 0) return seekFailure("BEFORE_START", position);
    if (position < this.oldest) return seekFailure("FORGOTTEN", position);
    this.consumed = Math.min(position, this.oldest + this.buffer.size);
    this.forget();
    while (this.consumed < position) {
      if (this.$pull() === END) return seekFailure("PAST_END", position);
    }
    return Ok(position);
  }

  /**
   * Moves to position 0, if that is still in the history.
   *
   * @example
   * ```ts
   * const letters = of("a", "b").seekable();
   * letters.next();
   * letters.rewind(); // => Ok(0)
   * ```
   */
  rewind(): Result<number, SeekError> {
    return this.seekTo(0);
  }

  /**
   * A copy of the items held, in order: the history, then whatever was read ahead.
   *
   * @example
   * ```ts
   * const numbers = count().seekable({ history: 2 });
   * numbers.seekTo(5);
   * numbers.peek();
   * numbers.buffered(); // => [3, 4, 5]
   * ```
   */
  buffered(): T[] {
    return this.buffer.toArray();
  }

  /**
   * Runs `fn`, and moves back if it gives `None` or an `Err`, or throws. Attempts nest. Every item
   * read during one is kept until it ends, whatever `history` is.
   *
   * @example
   * ```ts
   * const tokens = of("x", "+").seekable();
   * tokens.attempt((t) => t.nextIfEq("x").andThen(() => t.nextIfEq("="))); // => None
   * tokens.position; // => 0
   * ```
   */
  attempt<R extends Outcome>(fn: (cursor: this) => R): R {
    const start = this.$hold();
    try {
      return attempt(this, fn, () => (this.consumed = start));
    } finally {
      this.$letGo();
    }
  }

  /**
   * Keeps every item from here on, until `$letGo`, and gives the position.
   *
   * @internal
   */
  $hold(): number {
    this.attempts++;
    return this.consumed;
  }

  /** @internal */
  $letGo(): void {
    this.attempts--;
    this.forget();
  }

  /** @internal */
  $look(n: number): T | End {
    return this.$closed ? END : this.fill(this.consumed - this.oldest + n);
  }

  /** @internal */
  $step(): T | End {
    const item = this.$look(0);
    if (item === END) return END;
    this.consumed++;
    this.forget();
    return item;
  }

  private forget(): void {
    if (this.attempts > 0 || this.$closed) return;
    for (; this.consumed - this.oldest > this.history; this.oldest++) {
      this.beforeOldest = this.buffer.shift();
    }
  }
}
