import type { Lookahead } from "../../collections/lookahead.js";
import type { Queue } from "../../collections/queue.js";
import { checkTest } from "../../contract/callbacks.js";
import { noteEnd } from "../../contract/fate.js";
import { type End, END, isEnd } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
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
  nextWhile(predicate: (value: T) => Verdict): T[];
  nextWhile(predicate: (value: T) => Verdict): T[] {
    checkTest(undefined, "nextWhile", predicate);
    const items: T[] = [];
    for (;;) {
      const item = this.$look(0);
      if (isEnd(item)) this.$checkEnd();
      if (isEnd(item) || !holds("nextWhile", predicate(item))) break;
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
        // Not through `pull`, whose one call of `$pull` has seen every class, and so is never inlined.
        const item = source.$pull();
        if (isEnd(item)) noteEnd(source, this);
        if (isEnd(item) || this.$closed) {
          source.$close();
          return END;
        }
        buffer.push(item);
      }
    } catch (error) {
      source.$fate ??= "threw";
      this.$fate ??= "threw";
      this.$fail(error);
    }
    return buffer.at(index);
  }
}
