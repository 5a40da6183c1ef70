import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import { checkFunction, checkNumber, INTEGER, refuse } from "../../contract/checks.js";
import { END, isSignal, type Poll, WAIT, type Wait } from "../../contract/signals.js";
import {
  attempt,
  fromFn,
  type Outcome,
  pipe,
  SeekableIter,
  type SeekableOptions,
  type SeekError,
} from "../../sync/index.js";
import { Err, Ok, None, type Option, type Result, Some } from "../../values/index.js";
import type { Sources } from "../core/protocol.js";
import { AsyncCursor } from "./cursor.js";

/**
 * The cursor of {@link AsyncIter.seekable}. Overlapping calls are answered in order, and none closes it.
 *
 * @example
 * ```ts
 * await new AsyncSeekableIter([1, 2]).seekTo(1); // => Ok(1)
 * ```
 */
export class AsyncSeekableIter<out T> extends AsyncCursor<T> {
  /** The sync cursor keeps the history. It is handed each item just before it needs it. */
  private readonly cursor: SeekableIter<T>;
  private arrival: Option<T> = None;
  private fed = 0;

  constructor(source: AsyncSource<T>, options?: SeekableOptions) {
    super("seekable", source);
    const arrivals = fromFn(() => {
      const { arrival } = this;
      this.arrival = None;
      return arrival;
    });
    this.cursor = pipe(this, () => new SeekableIter(arrivals, options));
  }

  /** How many items lie behind the cursor. */
  get position(): number {
    return this.cursor.position;
  }

  /** The item just behind the cursor: `None` at the start, and once closed. */
  current(): Option<T> {
    return this.cursor.current();
  }

  /** A copy of the items held, in order: the history, then whatever was read ahead. */
  buffered(): T[] {
    return this.cursor.buffered();
  }

  /** Moves by `delta` items, back if it is negative, and gives the new position. */
  async seek(delta: number): Promise<Result<number, SeekError>> {
    checkNumber(undefined, "seek", "delta", delta, INTEGER);
    let target: number | undefined;
    return this.$request(() => this.moveTo((target ??= this.position + delta)));
  }

  /**
   * Moves to `position`. One that has left the history is an `Err`, and the cursor stays. One past the
   * end is an `Err`, and the cursor stops at the end.
   */
  async seekTo(position: number): Promise<Result<number, SeekError>> {
    checkNumber(undefined, "seekTo", "position", position, INTEGER);
    return this.$request(() => this.moveTo(position));
  }

  /** Moves to position 0, if that is still in the history. */
  rewind(): Promise<Result<number, SeekError>> {
    return this.seekTo(0);
  }

  /**
   * Runs `fn`, and moves back if it gives `None` or an `Err`, or throws. Attempts nest, but must not
   * overlap. Every item read during one is kept until it ends, whatever `history` is.
   *
   * @example
   * ```ts
   * const letters = fromAsync("ab").seekable({ history: 0 });
   * await letters.attempt(async (c) => (await c.next()).filter((letter) => letter === "x")); // => None
   * await letters.next(); // => Some("a")
   * ```
   */
  async attempt<R extends Outcome>(fn: (cursor: this) => Awaitable<R>): Promise<R> {
    checkFunction(undefined, "attempt", "fn", fn);
    const { cursor } = this;
    const start = await this.$request(() => cursor.$hold());
    try {
      const outcome = await (async () => fn(this))().then((value) => Ok(value), Err);
      const replay = (): R => outcome.unwrapOrElse((error) => refuse(undefined, error as Error));
      return attempt(this, replay, () => cursor.seekTo(start));
    } finally {
      cursor.$letGo();
      this.$wake();
    }
  }

  /** @internal */
  protected $look(n: number): Poll<T> {
    const { cursor } = this;
    while (this.fed <= cursor.position + n) {
      const item = this.read();
      if (isSignal(item)) return item;
      this.arrival = Some(item);
      cursor.$look(this.fed++ - cursor.position);
    }
    return cursor.$look(n);
  }

  /** @internal */
  protected $shift(): T {
    return this.cursor.$step() as T;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.cursor?.$close();
    return super.$interrupt();
  }

  private moveTo(position: number): Result<number, SeekError> | Wait {
    while (this.position < position) {
      const item = this.$step();
      if (item === WAIT) return WAIT;
      if (item === END) break;
    }
    this.$wake();
    return this.cursor.seekTo(position);
  }
}
