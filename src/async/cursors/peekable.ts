import { Queue } from "../../collections/queue.js";
import type { AsyncSource } from "../../contract/async-types.js";
import { isSignal, type Poll } from "../../contract/signals.js";
import type { Sources } from "../core/protocol.js";
import { AsyncCursor } from "./cursor.js";

/**
 * The cursor of {@link AsyncIter.peekable}. Overlapping calls are answered in order, and none
 * closes it.
 *
 * @example
 * ```ts
 * await new AsyncPeekableIter([1]).peek(); // => Some(1)
 * ```
 */
export class AsyncPeekableIter<out T> extends AsyncCursor<T> {
  /** @internal */
  override readonly $givesAll = true;
  private readonly buffer = new Queue<T>();

  constructor(source: AsyncSource<T>) {
    super("peekable", source);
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
  protected $look(n: number): Poll<T> {
    while (this.buffer.size <= n) {
      const item = this.read();
      if (isSignal(item)) return item;
      this.buffer.push(item);
    }
    return this.buffer.at(n);
  }

  /** @internal */
  protected $shift(): T {
    return this.buffer.shift();
  }

  /** @internal */
  override $interrupt(): Sources {
    if (this.$drop) this.buffer.toArray().forEach(this.$drop);
    this.buffer.clear();
    return this.$lastingSources();
  }
}
