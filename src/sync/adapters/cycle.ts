import { END, type End } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.cycle}.
 *
 * @example
 * ```ts
 * new CycleIter([1, 2]).take(3).collect(); // => [1, 2, 1]
 * ```
 */
export class CycleIter<out T> extends Transform<T, T> {
  private seen: T[] = [];
  private replayed = 0;

  constructor(source: Source<T>) {
    super("cycle", source);
  }

  /** @internal */
  $accept(item: T): T {
    this.seen.push(item);
    return item;
  }

  /** @internal */
  override $flush(): T | End {
    return this.seen.length > 0 ? this.seen[this.replayed++ % this.seen.length] : END;
  }

  /** @internal */
  override $release(): void {
    this.seen = [];
    super.$release();
  }
}
