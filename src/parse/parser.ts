import { checkFunction } from "../contract/checks.js";
import { ignore } from "../contract/closing.js";
import { isThenable } from "../contract/thenable.js";
import { Cursor, type Iter } from "../sync/index.js";
import { Err, Ok, type Option, type Result } from "../values/index.js";
import type { SomeOf } from "../values/option.js";
import type { Complaint, ParseError } from "./errors/parse-error.js";
import type { Reel } from "./input/reel.js";
import type { Data } from "./input/units.js";
import type { RecordsOptions } from "./options.js";
import { outcomeOfThrow, RecordReader, RecordsIter, unlessInterrupted } from "./records.js";

/**
 * A cursor that a parser can be run on. `E` is what its input can fail with.
 *
 * A *question* answers with an `Option` or a boolean. A *demand* gives the plain value, or throws a
 * {@link ParseError} and leaves the cursor where it was. `parse` and `records` turn that into an `Err`.
 */
export abstract class ParserCursor<out T, out E> extends Cursor<T> {
  /** @internal */
  abstract readonly $reel: Reel<Data>;

  /**
   * Whether the input has ended. It consumes nothing.
   *
   * @example
   * ```ts
   * chars("").atEnd; // => true
   * ```
   */
  abstract get atEnd(): boolean;

  /**
   * Runs a parser from here. A `ParseError` or a failure of the input is an `Err`, and any other throw
   * passes through. It neither closes nor moves back, and does not mind input that is left over.
   *
   * @example
   * ```ts
   * chars("42;").parse((input) => Number(input.expect(/\d+/))); // => Ok(42)
   * ```
   */
  parse<R>(fn: (input: this) => R): Result<R, ParseError | E> {
    checkFunction(undefined, "parse", "fn", fn);
    if (this.$closed) return Err(this.$error({ problem: "the cursor is closed" }));
    const { interruptions } = this.$reel;
    this.$reel.parsers++;
    try {
      const value = fn(this);
      if (!isThenable(value)) return unlessInterrupted(this.$reel, interruptions, Ok(value));
      Promise.resolve(value).catch(ignore);
      throw new TypeError("parse: fn must not be async; the cursor does the waiting");
    } catch (error) {
      return outcomeOfThrow(this.$reel, interruptions, error);
    } finally {
      this.$reel.parsers--;
    }
  }

  /**
   * Calls `fn` until the input ends, and yields each record as `parse` would give it. `fn` gives `None`
   * for what it skipped. A call that consumes nothing is an `Err`. The first `Err` is the last item,
   * unless `recover` skips past it. The iterator owns this cursor.
   *
   * @example
   * ```ts
   * const word = (input: CharsIter) => (input.eat(" ") ? None : Some(input.expect(/\w+/)));
   * chars("to be").records(word).tryCollect(); // => Ok(["to", "be"])
   * ```
   */
  records<R>(
    fn: (input: this) => Option<R>,
    options?: RecordsOptions<this>,
  ): Iter<Result<R, ParseError | E>>;
  records<O extends Option<unknown>>(
    fn: (input: this) => O,
    options?: RecordsOptions<this>,
  ): Iter<Result<SomeOf<O>, ParseError | E>>;
  records<R>(
    fn: (input: this) => Option<R>,
    options?: RecordsOptions<this>,
  ): Iter<Result<R, ParseError | E>> {
    return new RecordsIter<R, E>(this, new RecordReader(this, this, fn, options));
  }

  /**
   * How far it has got, in any unit.
   *
   * @internal
   */
  abstract $progress(): number;

  /**
   * Says that a record starts here.
   *
   * @internal
   */
  abstract $begin(): void;

  /**
   * An error about what comes next. By default it lists what was tried there.
   *
   * @internal
   */
  abstract $error(complaint?: Complaint): ParseError;
}
