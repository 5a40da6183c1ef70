import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { ReadyTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.intersperse}.
 *
 * @example
 * ```ts
 * new IntersperseIter([1, 2], 0).collect(); // => [1, 0, 2]
 * ```
 */
export class IntersperseIter<out T> extends ReadyTransform<T, T> {
  private started = false;
  /** The item that follows the separator just yielded. */
  private waiting: T | Skip = SKIP;

  constructor(
    source: Source<T>,
    private readonly separator: T,
  ) {
    super("intersperse", source);
  }

  /** @internal */
  $ready(): T | Skip {
    const { waiting } = this;
    this.waiting = SKIP;
    return waiting;
  }

  /** @internal */
  $accept(item: T): T {
    if (!this.started) {
      this.started = true;
      return item;
    }
    this.waiting = item;
    return this.separator;
  }
}
