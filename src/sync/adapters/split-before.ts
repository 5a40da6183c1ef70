import { checkFunction } from "../../contract/checks.js";
import { END, SKIP, type Skip } from "../../contract/signals.js";
import type { Held, Source } from "../../contract/types.js";
import { Batcher } from "./chunks.js";

/**
 * The iterator of {@link Iter.splitBefore}.
 *
 * @example
 * ```ts
 * new SplitBeforeIter([1, 0], isZero).collect(); // => [[1], [0]]
 * ```
 */
export class SplitBeforeIter<out T> extends Batcher<T> {
  private readonly predicate: Held<[T], unknown>;

  constructor(source: Source<T>, predicate: (value: T) => unknown) {
    super("splitBefore", source);
    this.predicate = checkFunction(this, "splitBefore", "predicate", predicate);
  }

  /** @internal */
  override $ask(item: T): unknown {
    const { predicate } = this;
    return predicate(item);
  }

  /** @internal */
  $accept(item: T, starts: unknown): T[] | Skip {
    const finished = starts ? this.$flush() : END;
    this.$batch.push(item);
    return finished === END ? SKIP : finished;
  }
}
