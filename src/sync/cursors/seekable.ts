import { checkNumber, INTEGER } from "../../contract/checks.js";
import { type End, END } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Option, Result } from "../../values/index.js";
import { BufferedCursor } from "./buffered.js";
import { History, type SeekableOptions } from "./history.js";
import { attempt, type Outcome, type SeekError } from "./seeking.js";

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
  protected readonly buffer: History<T>;

  constructor(source: Source<T>, options?: SeekableOptions) {
    super("seekable", source);
    this.buffer = new History<T>(this, options);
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
    return this.buffer.position;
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
    return this.buffer.current();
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
    return this.seekTo(this.position + checkNumber(undefined, "seek", "delta", delta, INTEGER));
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
    return this.buffer.seekTo(position) as Result<number, SeekError>;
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
    const { buffer, position } = this;
    buffer.attempts++;
    try {
      return attempt(this, fn, () => (buffer.position = position));
    } finally {
      buffer.attempts--;
      buffer.forget();
    }
  }

  /** @internal */
  $look(n: number): T | End {
    return this.$closed ? END : this.fill(this.buffer.ahead(n));
  }

  /** @internal */
  $step(): T | End {
    const item = this.$look(0);
    if (item === END) return END;
    this.buffer.position++;
    this.buffer.forget();
    return item;
  }
}
