import { checkCount } from "../../contract/checks.js";
import { END, type End, type Sink } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Adapter } from "../core/adapter.js";

/**
 * The iterator of {@link Iter.take}.
 *
 * @example
 * ```ts
 * new TakeIter({ next: () => Some(7) }, 2).collect(); // => [7, 7]
 * ```
 */
export class TakeIter<out T> extends Adapter<T, T> {
  private left: number;

  constructor(source: Source<T>, count: number) {
    super("take", source);
    this.left = checkCount(this, "take", count);
  }

  /** @internal */
  $step(): T | End {
    return this.left-- > 0 ? this.source.$pull() : END;
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    let wanted = true;
    if (this.left > 0) {
      this.source.$drive((item) => {
        this.left--;
        return (wanted = sink(item)) && this.left > 0;
      });
    }
    return wanted;
  }

  /** @internal */
  override $size(): number {
    return Math.min(this.left, this.source.$size());
  }
}
