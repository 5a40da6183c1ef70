import { Tape } from "../../collections/tape.js";
import { DISPOSE } from "../../contract/symbols.js";
import type { Source } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { adopt } from "../sources/from.js";
import { TeeIter } from "./tee.js";

/**
 * The replayable iterable of {@link Iter.memoize}.
 *
 * @example
 * ```ts
 * const memo = new Memo([1].values());
 * [...memo, ...memo]; // => [1, 1]
 * ```
 */
export class Memo<out T> implements Iterable<T> {
  private readonly tape = new Tape<T>();
  private readonly start = this.tape.end;
  private readonly source: Iter<T>;

  constructor(source: Source<T>) {
    this.source = adopt("memoize", source);
  }

  /**
   * A new iterator from the first item. Closing it leaves the source open for the others.
   *
   * @example
   * ```ts
   * const memo = of(1, 2).memoize();
   * [memo.iter().first(), memo.iter().last()]; // => [Some(1), Some(2)]
   * ```
   */
  iter(): TeeIter<T> {
    return new TeeIter(this.source, this.tape, this.start);
  }

  /**
   * Closes the source. The items read so far can still be replayed, and a later reader that wants more throws.
   *
   * @example
   * ```ts
   * const memo = count().memoize();
   * memo.iter().nth(1);
   * memo.close();
   * memo.iter().take(2).collect(); // => [0, 1]
   * ```
   */
  close(): void {
    this.source.$fate ??= "closed";
    this.source.$close();
  }

  /** Closes the source at the end of a `using` block. */
  [DISPOSE](): void {
    this.source[DISPOSE]();
  }

  /** Replays the items for `for…of`. */
  [Symbol.iterator](): IterableIterator<T> {
    return this.iter().toNative();
  }
}
