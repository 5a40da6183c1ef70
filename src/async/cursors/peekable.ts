import { sameValueZero } from "../../collections/equality.js";
import { Queue } from "../../collections/queue.js";
import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction, checkNumber, INDEX } from "../../contract/checks.js";
import { END } from "../../contract/signals.js";
import { None, type Option, Some } from "../../values/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { isSignal, Pending, type Poll, WAIT } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";
import { toOptionOrWait } from "../core/stage.js";

/**
 * The cursor of {@link AsyncIter.peekable}. Overlapping calls are answered in order, and none
 * closes it.
 *
 * @example
 * ```ts
 * await new AsyncPeekableIter([1]).peek(); // => Some(1)
 * ```
 */
export class AsyncPeekableIter<out T> extends AsyncAdapter<T, T> {
  private readonly buffer = new Queue<T>();

  constructor(source: AsyncSource<T>) {
    super("peekable", source);
  }

  /**
   * The item `n` places ahead, without consuming anything.
   *
   * @example
   * ```ts
   * await fromAsync("ab").peekable().peek(1); // => Some("b")
   * ```
   */
  async peek(n = 0): Promise<Option<T>> {
    checkNumber(undefined, "peek", "n", n, INDEX);
    return this.$request(() => toOptionOrWait(this.look(n)));
  }

  /**
   * Consumes the next item only if `predicate` holds. A type guard narrows it.
   *
   * @example
   * ```ts
   * await fromAsync([1]).peekable().nextIf(async (n) => n > 1); // => None
   * ```
   */
  nextIf<S extends T>(predicate: (value: T) => value is S): Promise<Option<S>>;
  nextIf(predicate: (value: T) => unknown): Promise<Option<T>>;
  nextIf(predicate: (value: T) => unknown): Promise<Option<T>> {
    return this.takeMatching("nextIf", predicate, 1).then((taken) =>
      taken.length > 0 ? Some(taken[0]) : None,
    );
  }

  /**
   * Consumes the next item only if it equals `value`.
   *
   * @example
   * ```ts
   * await fromAsync("-1").peekable().nextIfEq("-"); // => Some("-")
   * ```
   */
  nextIfEq(value: T): Promise<Option<T>> {
    return this.nextIf((item) => sameValueZero(item, value));
  }

  /**
   * Consumes items while `predicate` holds. The first rejected item stays. Never resolves if an
   * endless input keeps matching.
   *
   * @example
   * ```ts
   * await fromAsync(count()).peekable().nextWhile((n) => n < 2); // => [0, 1]
   * ```
   */
  nextWhile<S extends T>(predicate: (value: T) => value is S): Promise<S[]>;
  nextWhile(predicate: (value: T) => unknown): Promise<T[]>;
  nextWhile(predicate: (value: T) => unknown): Promise<T[]> {
    return this.takeMatching("nextWhile", predicate, Infinity);
  }

  /**
   * Makes `value` the next item, even after the end. A closed cursor ignores it.
   *
   * @example
   * ```ts
   * const numbers = fromAsync([2]).peekable();
   * numbers.putBack(1);
   * await numbers.collect(); // => [1, 2]
   * ```
   */
  putBack(value: T): void {
    if (this.$closed) return;
    this.buffer.unshift(value);
    this.$wake();
  }

  /** @internal */
  $step(): Poll<T> {
    const item = this.look(0);
    return isSignal(item) ? item : this.buffer.shift();
  }

  /** @internal */
  override $advance(): Poll<T> {
    return this.$pull();
  }

  /** @internal */
  override $stop(): Sources {
    this.buffer.clear();
    return super.$stop();
  }

  private look(n: number): Poll<T> {
    try {
      while (this.buffer.size <= n) {
        const item = this.$closed ? END : this.source.$next();
        if (item === WAIT) return this.$wait();
        if (item === END || this.$closed) return END;
        this.buffer.push(item);
      }
    } catch (error) {
      this.$fail(error);
    }
    return this.buffer.at(n);
  }

  private async takeMatching(
    method: string,
    predicate: (value: T) => unknown,
    most: number,
  ): Promise<T[]> {
    checkFunction(undefined, method, "predicate", predicate);
    const taken: T[] = [];
    const verdict = new Pending<unknown>(this);
    let asked: T;
    return this.$request(() => {
      while (taken.length < most) {
        const item = this.look(0);
        if (item === WAIT) return WAIT;
        if (item === END) break;
        const holds = verdict.idle ? verdict.start(predicate((asked = item))) : verdict.take();
        if (holds === WAIT) return WAIT;
        // While the predicate ran, putBack or a borrower may have changed what comes next.
        if (this.$closed || !Object.is(item, asked)) continue;
        if (!holds) break;
        taken.push(this.buffer.shift());
      }
      return taken;
    });
  }
}
