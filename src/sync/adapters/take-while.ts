import { END, type End } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { CallbackTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.takeWhile}.
 *
 * @example
 * ```ts
 * new TakeWhileIter([1, 0, 2], Boolean).collect(); // => [1]
 * ```
 */
export class TakeWhileIter<out T> extends CallbackTransform<T, T, unknown> {
  constructor(source: Source<T>, predicate: (value: T) => unknown) {
    super("takeWhile", source, "predicate", predicate);
  }

  /** @internal */
  $accept(item: T, holds: unknown): T | End {
    return holds ? item : END;
  }
}
