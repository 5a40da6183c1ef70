import { Lookahead } from "../../collections/lookahead.js";
import { END, type End, isEnd } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { BufferedCursor } from "./buffered.js";

/**
 * The cursor of {@link Iter.peekable}. It holds only what was peeked at or put back.
 *
 * @example
 * ```ts
 * new PeekableIter([1]).collect(); // => [1]
 * ```
 */
export class PeekableIter<out T> extends BufferedCursor<T> {
  /** @internal */
  protected readonly buffer = new Lookahead<T>();

  constructor(source: Source<T>) {
    super("peekable", source);
  }

  /**
   * Makes `value` the next item, even after the end. A closed cursor ignores it.
   *
   * @example
   * ```ts
   * const numbers = of(2).peekable();
   * numbers.putBack(1);
   * numbers.collect(); // => [1, 2]
   * ```
   */
  putBack(value: T): void {
    if (!this.$closed) this.buffer.unshift(value);
  }

  /** @internal */
  $look(n: number): T | End {
    return n < this.buffer.size ? this.buffer.at(n) : this.fill(n);
  }

  /** @internal */
  override $inHand(): T[] {
    const ahead = Array.from({ length: this.buffer.size }, (_, n) => this.buffer.at(n));
    return ahead.concat(this.source.$inHand());
  }

  /** @internal */
  $step(): T | End {
    return this.buffer.size === 0 && isEnd(this.fill(0)) ? END : this.buffer.shift();
  }
}
