import type { Lookahead } from "../../collections/lookahead.js";
import type { Queue } from "../../collections/queue.js";
import { checkTest } from "../../contract/callbacks.js";
import { type End, END, isEnd } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { AlwaysTrue, OnlyIfKnown } from "../../values/suspect.js";
import type { Iter } from "../core/iter.js";
import { adopt } from "../sources/from.js";
import { Cursor } from "./cursor.js";

/** A cursor that looks ahead by buffering its source. */
export abstract class BufferedCursor<out T> extends Cursor<T> {
  /** @internal */
  protected abstract readonly buffer: Queue<T> | Lookahead<T>;
  /** @internal */
  protected readonly source: Iter<T>;

  constructor(method: string, source: Source<T>) {
    super();
    this.source = adopt(method, source);
  }

  /**
   * Consumes items while `predicate` holds. The first rejected item stays. Never returns if an
   * endless input keeps matching.
   *
   * @example
   * ```ts
   * const numbers = of(1, 2, 9).peekable();
   * numbers.nextWhile((n) => n < 5); // => [1, 2]
   * numbers.next(); // => Some(9)
   * ```
   */
  nextWhile<S extends T>(predicate: (value: T) => value is S): S[];
  /** @deprecated This test is always true. Add `.isOk()` or `.isSome()`, and for a promise use `fromAsync`. */
  nextWhile<Answer extends AlwaysTrue>(
    predicate: (value: T) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): T[];
  nextWhile(predicate: (value: T) => unknown): T[];
  nextWhile(predicate: (value: T) => unknown): T[] {
    checkTest(undefined, "nextWhile", predicate);
    const items: T[] = [];
    for (let item = this.$look(0); !isEnd(item) && predicate(item); item = this.$look(0)) {
      this.$pull();
      items.push(item);
    }
    return items;
  }

  /** @internal */
  override $cleanUp(): void {
    this.buffer?.clear();
    this.source.$close();
  }

  /**
   * The item at `index` in the buffer, reading as far as that takes. The end of the source closes
   * only the source; its failure closes the cursor too.
   *
   * @internal
   */
  protected fill(index: number): T | End {
    const { buffer, source } = this;
    try {
      while (buffer.size <= index) {
        const item = source.$pull();
        if (isEnd(item) || this.$closed) {
          source.$close();
          return END;
        }
        buffer.push(item);
      }
    } catch (error) {
      this.$fail(error);
    }
    return buffer.at(index);
  }
}
