import { sameValueZero } from "../../collections/equality.js";
import type { AsyncVerdict } from "../../contract/async-types.js";
import { checkFunction, checkNumber, INDEX } from "../../contract/checks.js";
import { checkEnd, type Fated } from "../../contract/fate.js";
import { END, isSignal, type Poll, WAIT } from "../../contract/signals.js";
import { awaiting } from "../../contract/symbols.js";
import { holds } from "../../values/answers.js";
import { None, type Option, Some } from "../../values/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { Pending } from "../core/pending.js";
import { toOptionOrWait } from "../core/stage.js";

/** An async iterator with lookahead. It stays open at its end, so that it can be moved back. */
export abstract class AsyncCursor<out T> extends AsyncAdapter<T, T> {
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
    return this.$request(() => toOptionOrWait(this.checked(this.$look(n))));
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
  nextIf(predicate: (value: T) => AsyncVerdict): Promise<Option<T>>;
  nextIf(predicate: (value: T) => AsyncVerdict): Promise<Option<T>> {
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
  nextWhile(predicate: (value: T) => AsyncVerdict): Promise<T[]>;
  nextWhile(predicate: (value: T) => AsyncVerdict): Promise<T[]> {
    return this.takeMatching("nextWhile", predicate, Infinity);
  }

  /** @internal */
  $step(): Poll<T> {
    const item = this.$look(0);
    return isSignal(item) ? item : this.$shift();
  }

  /** @internal */
  override $advance(borrower?: Fated): Poll<T> {
    return this.checked(this.$pull(), borrower);
  }

  /**
   * The item `n` places ahead.
   *
   * @internal
   */
  protected abstract $look(n: number): Poll<T>;

  /**
   * Consumes the item that `$look(0)` has given.
   *
   * @internal
   */
  protected abstract $shift(): T;

  /**
   * The source's next item. Its failure closes the cursor too.
   *
   * @internal
   */
  protected read(): Poll<T> {
    try {
      const item = this.$closed ? END : this.source.$next(this);
      return item === WAIT ? this.$wait() : this.$closed ? END : item;
    } catch (error) {
      this.$fate ??= "threw";
      return this.$fail(error);
    }
  }

  private checked(item: Poll<T>, borrower?: Fated): Poll<T> {
    return item === END ? checkEnd(this, borrower) : item;
  }

  private async takeMatching(
    method: string,
    predicate: (value: T) => AsyncVerdict,
    most: number,
  ): Promise<T[]> {
    const test = awaiting(checkFunction(undefined, method, "predicate", predicate));
    const taken: T[] = [];
    const verdict = new Pending<unknown>(this);
    let asked: T;
    return this.$request(() => {
      while (taken.length < most) {
        const item = this.checked(this.$look(0));
        if (item === WAIT) return WAIT;
        if (item === END) break;
        const answer = verdict.idle ? verdict.start(test((asked = item))) : verdict.take();
        if (answer === WAIT) return WAIT;
        // While the predicate ran, putBack or a borrower may have changed what comes next.
        if (this.$closed || !Object.is(item, asked)) continue;
        if (!holds(method, answer)) break;
        taken.push(this.$shift());
      }
      return taken;
    });
  }
}
