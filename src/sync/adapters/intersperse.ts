import { END, type End, type Sink } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Adapter } from "../core/adapter.js";

/**
 * The iterator of {@link Iter.intersperse}.
 *
 * @example
 * ```ts
 * new IntersperseIter([1, 2], 0).collect(); // => [1, 0, 2]
 * ```
 */
export class IntersperseIter<out T> extends Adapter<T, T> {
  private started = false;
  /** The item that follows the separator just yielded. */
  private waiting: T | End = END;

  constructor(
    source: Source<T>,
    private readonly separator: T,
  ) {
    super("intersperse", source);
  }

  /** @internal */
  $step(): T | End {
    const { waiting } = this;
    this.waiting = END;
    if (waiting !== END) return waiting;
    const item = this.source.$pull();
    return item === END ? END : this.lead(item);
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    const sendWaiting = (): boolean => {
      while (this.waiting !== END && !this.$closed) {
        if (!sink(this.$step() as T)) return false;
      }
      return true;
    };
    return sendWaiting() && this.source.$drive((item) => sink(this.lead(item)) && sendWaiting());
  }

  /** What to yield first on account of `item`. */
  private lead(item: T): T {
    if (!this.started) {
      this.started = true;
      return item;
    }
    this.waiting = item;
    return this.separator;
  }
}
