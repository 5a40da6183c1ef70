import { sameValueZero } from "../../collections/equality.js";
import { checkFunction } from "../../contract/checks.js";
import { END, type End, SKIP, type Skip } from "../../contract/signals.js";
import type { Held, Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.dedup}.
 *
 * @example
 * ```ts
 * new DedupIter([1, 1]).collect(); // => [1]
 * ```
 */
export class DedupIter<out T> extends Transform<T, T> {
  private kept: T | End = END;
  private readonly equal: Held<[T, T], unknown>;

  constructor(source: Source<T>, equal: (a: T, b: T) => unknown = sameValueZero) {
    super("dedup", source);
    this.equal = checkFunction(this, "dedup", "equal", equal);
  }

  /** @internal */
  override $ask(item: T): unknown {
    const { equal, kept } = this;
    return kept !== END && equal(kept, item);
  }

  /** @internal */
  $accept(item: T, repeated: unknown): T | Skip {
    return repeated ? SKIP : (this.kept = item);
  }
}
