import { pull } from "../contract/fate.js";
import type { End } from "../contract/signals.js";
import type { Source } from "../contract/types.js";
import { Adapter } from "../sync/index.js";

/**
 * The iterator of {@link spy}.
 *
 * @example
 * ```ts
 * spy([1]).pulls; // => 0
 * ```
 */
export class SpyIter<out T> extends Adapter<T, T> {
  private pulled = 0;

  constructor(source: Source<T>) {
    super("spy", source);
  }

  /** How many pulls have reached the source, including the one that found its end. */
  get pulls(): number {
    return this.pulled;
  }

  /** How many times the source has been closed: 0 or, since closing is idempotent, 1. */
  get closes(): number {
    return Number(this.$closed);
  }

  /** @internal */
  $step(): T | End {
    this.pulled++;
    return pull(this.source, this);
  }
}

/**
 * Wraps a source, and counts the pulls and closes that reach it.
 *
 * @example
 * ```ts
 * const source = spy(count());
 * source.take(3).collect();
 * [source.pulls, source.closes]; // => [3, 1]
 * ```
 */
export function spy<T>(source: Source<T>): SpyIter<T> {
  return new SpyIter(source);
}
