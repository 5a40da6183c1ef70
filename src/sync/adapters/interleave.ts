import { Queue } from "../../collections/queue.js";
import { END, type Poll, type Pollable, WAIT } from "../../contract/signals.js";
import type { ItemOf, Source } from "../../contract/types.js";
import { Mixer } from "../core/mixer.js";

/**
 * The iterator of {@link interleave}.
 *
 * @example
 * ```ts
 * new InterleaveIter([1], [2, 3]).collect(); // => [1, 2, 3]
 * ```
 */
export class InterleaveIter<out T> extends Mixer<T, T> {
  private readonly turns = new Queue<number>();

  constructor(...sources: Source<T>[]) {
    super("interleave", sources);
    sources.forEach((_, index) => this.turns.push(index));
  }

  /** @internal */
  $mix(sources: readonly Pollable<T>[]): Poll<T> {
    const { turns } = this;
    while (turns.size > 0) {
      const turn = turns.shift();
      const item = sources[turn].$next();
      if (item === END) continue;
      if (item === WAIT) turns.unshift(turn);
      else turns.push(turn);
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
export class InterleaveShortestIter<out T> extends Mixer<T, T> {
  private turn = 0;

  constructor(...sources: Source<T>[]) {
    super("interleaveShortest", sources);
  }

  /** @internal */
  $mix(sources: readonly Pollable<T>[]): Poll<T> {
    const item = sources.length > 0 ? sources[this.turn++ % sources.length].$pull() : END;
    if (item === WAIT) this.turn--;
    return item;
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
