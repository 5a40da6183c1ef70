import { checkFunction } from "../../contract/checks.js";
import { SKIP, type Skip } from "../../contract/signals.js";
import type { Held, Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.uniqueWith}.
 *
 * @example
 * ```ts
 * new UniqueWithIter([1, 1], Object.is).collect(); // => [1]
 * ```
 */
export class UniqueWithIter<out T> extends Transform<T, T> {
  private readonly kept: T[] = [];
  private readonly equal: Held<[T, T], unknown>;

  constructor(source: Source<T>, equal: (a: T, b: T) => unknown) {
    super("uniqueWith", source);
    this.equal = checkFunction(this, "uniqueWith", "equal", equal);
  }

  /** @internal */
  $accept(item: T): T | Skip {
    const { equal, kept } = this;
    if (kept.some((earlier) => equal(earlier, item))) return SKIP;
    kept.push(item);
    return item;
  }
}
