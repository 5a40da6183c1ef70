import type { AsyncSource, Awaitable } from "../../contract/async-types.js";
import { checkFunction, checkNumber, INTEGER, refuse } from "../../contract/checks.js";
import { isSignal, type Poll, type Wait, WAIT } from "../../contract/signals.js";
import {
  attempt,
  History,
  type Outcome,
  type SeekableOptions,
  type SeekError,
} from "../../sync/index.js";
import { Err, Ok, type Option, type Result } from "../../values/index.js";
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
  private readonly history: History<T>;

  constructor(source: AsyncSource<T>, options?: SeekableOptions) {
    super("seekable", source);
    this.history = new History<T>(this, options);
  }

  /** How many items lie behind the cursor. */
  get position(): number {
    return this.history.position;
  }

  /** The item just behind the cursor: `None` at the start, and once closed. */
  current(): Option<T> {
    return this.history.current();
  }

  /** A copy of the items held, in order: the history, then whatever was read ahead. */
  buffered(): T[] {
    return this.history.toArray();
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
    const { history } = this;
    const start = await this.$request(() => {
      history.attempts++;
      return history.position;
    });
    try {
      const outcome = await (async () => fn(this))().then((value) => Ok(value), Err);
      const replay = (): R => outcome.unwrapOrElse((error) => refuse(undefined, error as Error));
      return attempt(this, replay, () => history.seekTo(start));
    } finally {
      history.attempts--;
      history.forget();
      this.$wake();
    }
  }

  /** @internal */
  protected $look(n: number): Poll<T> {
    const { history } = this;
    while (history.size <= history.ahead(n)) {
      const item = this.read();
      if (isSignal(item)) return item;
      history.push(item);
    }
    return history.at(history.ahead(n));
  }

  /** @internal */
  protected $shift(): T {
    const { history } = this;
    const item = history.at(history.ahead(0));
    history.position++;
    history.forget();
    return item;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.history?.clear();
    return this.$lastingSources();
  }

  private moveTo(position: number): Result<number, SeekError> | Wait {
    const outcome = this.history.seekTo(position);
    if (outcome !== WAIT) this.$wake();
    return outcome;
  }
}
