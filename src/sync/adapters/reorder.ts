import type { Awaitable } from "../../contract/async-types.js";
import { END, type End } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { collect } from "../consumers/gather.js";
import { Adapter } from "../core/adapter.js";

/** An adapter that reads its whole source at the first pull, and yields it in another order. */
export abstract class Reorderer<out T> extends Adapter<T, T> {
  /** What is still to be yielded, last first, so that popping lets go of each item. */
  private stack: T[] | undefined;

  /**
   * Puts `items` in the reverse of the order to yield them in. It gives a promise only if a callback does.
   *
   * @internal
   */
  abstract $stack(items: T[]): Awaitable<T[]>;

  /** @internal */
  $step(): T | End {
    const stack = (this.stack ??= this.$stack(collect(this.source)) as T[]);
    return stack.length > 0 ? (stack.pop() as T) : END;
  }

  /** @internal */
  override $release(): void {
    this.stack = undefined;
    super.$release();
  }
}

/**
 * The iterator of {@link Iter.reverse}.
 *
 * @example
 * ```ts
 * new ReverseIter([1, 2]).collect(); // => [2, 1]
 * ```
 */
export class ReverseIter<out T> extends Reorderer<T> {
  constructor(source: Source<T>) {
    super("reverse", source);
  }

  /** @internal */
  $stack(items: T[]): T[] {
    return items;
  }
}
