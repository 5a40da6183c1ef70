import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { CallbackTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.exclude}.
 *
 * @example
 * ```ts
 * new ExcludeIter([0, 1], Boolean).collect(); // => [0]
 * ```
 */
export class ExcludeIter<out T> extends CallbackTransform<T, T, unknown> {
  constructor(source: Source<T>, predicate: (value: T) => unknown) {
    super("exclude", source, "predicate", predicate);
  }

  /** @internal */
  $accept(item: T, excluded: unknown): T | Skip {
    return excluded ? SKIP : item;
  }
}
