import { checkFunction } from "../../contract/checks.js";
import { END, type End, SKIP, type Skip } from "../../contract/signals.js";
import type { Held, Source } from "../../contract/types.js";
import { ReadyTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.takeThrough}.
 *
 * @example
 * ```ts
 * new TakeThroughIter([0, 1, 2], Boolean).collect(); // => [0, 1]
 * ```
 */
export class TakeThroughIter<out T> extends ReadyTransform<T, T> {
  private met = false;
  private readonly predicate: Held<[T], unknown>;

  constructor(source: Source<T>, predicate: (value: T) => unknown) {
    super("takeThrough", source);
    this.predicate = checkFunction(this, "takeThrough", "predicate", predicate);
  }

  /** @internal */
  $ready(): Skip | End {
    return this.met ? END : SKIP;
  }

  /** @internal */
  override $ask(item: T): unknown {
    const { predicate } = this;
    return predicate(item);
  }

  /** @internal */
  $accept(item: T, holds: unknown): T {
    this.met = Boolean(holds);
    return item;
  }
}
