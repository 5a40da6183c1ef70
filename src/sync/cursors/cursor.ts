import { sameValueZero } from "../../collections/equality.js";
import { checkTest } from "../../contract/callbacks.js";
import { checkNumber, INDEX } from "../../contract/checks.js";
import { checkEnd, type Fated, noteEnd } from "../../contract/fate.js";
import { type End, END, isEnd, toOption } from "../../contract/signals.js";
import { holds, type Verdict } from "../../values/answers.js";
import { None, type Option } from "../../values/index.js";
import { Stage } from "../core/stage.js";

/**
 * An iterator with lookahead. It stays open at its end, so that it can be moved back, and a bad
 * argument or a throwing predicate leaves it where it was.
 */
export abstract class Cursor<out T> extends Stage<T> {
  /**
   * The item `n` places ahead, without consuming anything. `peek()` is what `next()` will give.
   *
   * @example
   * ```ts
   * const letters = of("a", "b").peekable();
   * letters.peek(1); // => Some("b")
   * letters.next(); // => Some("a")
   * ```
   */
  peek(n = 0): Option<T> {
    if (n !== 0) checkNumber(undefined, "peek", "n", n, INDEX);
    return toOption(this.$lookChecked(n));
  }

  /**
   * Consumes the next item only if `predicate` holds. A type guard narrows it.
   *
   * @example
   * ```ts
   * chars("7a").nextIf((char) => char >= "a"); // => None
   * ```
   */
  nextIf<S extends T>(predicate: (value: T) => value is S): Option<S>;
  nextIf(predicate: (value: T) => Verdict): Option<T>;
  nextIf(predicate: (value: T) => Verdict): Option<T> {
    checkTest(undefined, "nextIf", predicate);
    const item = this.$lookChecked(0);
    return item !== END && holds("nextIf", predicate(item)) ? this.next() : None;
  }

  /**
   * Consumes the next item only if it equals `value`.
   *
   * @example
   * ```ts
   * chars("-1").nextIfEq("-"); // => Some("-")
   * ```
   */
  nextIfEq(value: T): Option<T> {
    return sameValueZero(this.$lookChecked(0), value) ? this.next() : None;
  }

  /**
   * The item `n` places ahead.
   *
   * @internal
   */
  abstract $look(n: number): T | End;

  /**
   * `$look` for a public method, which throws if the cursor is gone.
   *
   * @internal
   */
  $lookChecked(n: number): T | End {
    const item = this.$look(n);
    return isEnd(item) ? this.$checkEnd() : item;
  }

  /**
   * Called when a step by hand has met the end.
   *
   * @internal
   */
  protected $checkEnd(borrower?: Fated): End {
    return checkEnd(this, borrower);
  }

  // A cursor stays open at its end. Only its source can throw, and `$look` closes it then.
  /** @internal */
  override $next(reader?: Fated, fate?: "read" | "ended"): T | End {
    const item = this.$pull();
    if (!isEnd(item)) return item;
    return fate === "ended" ? this.$checkEnd(reader) : noteEnd(this, reader);
  }
}
