import { Queue } from "../../collections/queue.js";
import { END, type End } from "../../contract/signals.js";
import type { ItemOf, Source } from "../../contract/types.js";
import { Combiner } from "../core/adapter.js";
import type { Iter } from "../core/iter.js";

/**
 * The iterator of {@link interleave}.
 *
 * @example
 * ```ts
 * new InterleaveIter([1], [2, 3]).collect(); // => [1, 2, 3]
 * ```
 */
export class InterleaveIter<out T> extends Combiner<T, T> {
  private readonly turns = new Queue<Iter<T>>();

  constructor(...sources: Source<T>[]) {
    super("interleave", sources);
    for (const source of this.sources) this.turns.push(source);
  }

  /** @internal */
  $step(): T | End {
    while (this.turns.size > 0) {
      const source = this.turns.shift();
      const item = source.$next();
      if (item === END) continue;
      this.turns.push(source);
      return item;
    }
    return END;
  }
}

/**
 * The iterator of {@link interleaveShortest}.
 *
 * @example
 * ```ts
 * new InterleaveShortestIter([1], [2, 3]).collect(); // => [1, 2]
 * ```
 */
export class InterleaveShortestIter<out T> extends Combiner<T, T> {
  private turn = 0;

  constructor(...sources: Source<T>[]) {
    super("interleaveShortest", sources);
  }

  /** @internal */
  $step(): T | End {
    const { sources } = this;
    return sources.length > 0 ? sources[this.turn++ % sources.length].$pull() : END;
  }
}

/**
 * Takes one item from each source in turn, passing over those that have ended.
 *
 * @example
 * ```ts
 * interleave([1, 2, 3], ["a"]).collect(); // => [1, "a", 2, 3]
 * ```
 */
export function interleave<Sources extends Source<unknown>[]>(
  ...sources: Sources
): InterleaveIter<ItemOf<Sources[number]>> {
  return new InterleaveIter(...(sources as Source<ItemOf<Sources[number]>>[]));
}

/**
 * Takes one item from each source in turn, until the source whose turn it is has ended.
 *
 * @example
 * ```ts
 * interleaveShortest([1, 2, 3], ["a"]).collect(); // => [1, "a", 2]
 * ```
 */
export function interleaveShortest<Sources extends Source<unknown>[]>(
  ...sources: Sources
): InterleaveShortestIter<ItemOf<Sources[number]>> {
  return new InterleaveShortestIter(...(sources as Source<ItemOf<Sources[number]>>[]));
}
