import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { CallbackTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.unique} and {@link Iter.union}.
 *
 * @example
 * ```ts
 * new UniqueIter([1, 2, 1]).collect(); // => [1, 2]
 * ```
 */
export class UniqueIter<out T> extends CallbackTransform<T, T, unknown> {
  private readonly seen = new Set<unknown>();

  constructor(source: Source<T>, key: (value: T) => unknown = (value) => value) {
    super("unique", source, "key", key);
  }

  /** @internal */
  $accept(item: T, key: unknown): T | Skip {
    const before = this.seen.size;
    return this.seen.add(key).size > before ? item : SKIP;
  }
}
