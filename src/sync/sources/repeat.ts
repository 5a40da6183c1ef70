import { checkNumber, LIMIT } from "../../contract/checks.js";
import { END, type End } from "../../contract/signals.js";
import { Stage } from "../core/stage.js";

/**
 * The iterator of {@link repeat}.
 *
 * @example
 * ```ts
 * new RepeatIter(7, 2).collect(); // => [7, 7]
 * ```
 */
export class RepeatIter<out T> extends Stage<T> {
  private left: number;

  constructor(
    private readonly value: T,
    times = Infinity,
  ) {
    super();
    this.left = checkNumber(undefined, "repeat", "times", times, LIMIT);
  }

  /** @internal */
  $step(): T | End {
    return this.left-- > 0 ? this.value : END;
  }

  /** @internal */
  override $size(): number {
    return this.left;
  }
}

/**
 * Yields the same value `times` times, or without end.
 *
 * @example
 * ```ts
 * repeat("a", 2).collect(); // => ["a", "a"]
 * ```
 */
export function repeat<T>(value: T, times = Infinity): RepeatIter<T> {
  return new RepeatIter(value, times);
}
