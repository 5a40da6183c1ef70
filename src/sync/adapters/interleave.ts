import { Queue } from "../../collections/queue.js";
import { type Fated, type Pollable, pull } from "../../contract/fate.js";
import { END, WAIT } from "../../contract/signals.js";
import type { ItemOf, Source } from "../../contract/types.js";
import { Mixer, type MixRule } from "../core/mixer.js";
import { listed } from "../sources/from.js";

export function interleaveRule<T>(sources: readonly Pollable<T>[], reader: Fated): MixRule<T> {
  const turns = new Queue<Pollable<T>>();
  for (const source of sources) turns.push(source);
  return () => {
    while (turns.size > 0) {
      const source = turns.shift();
      const item = source.$next(reader);
      if (item === END) continue;
      if (item === WAIT) turns.unshift(source);
      else turns.push(source);
      return item;
    }
    return END;
  };
}

/**
 * The iterator of {@link interleave}.
 *
 * @example
 * ```ts
 * new InterleaveIter([1], [2, 3]).collect(); // => [1, 2, 3]
 * ```
 */
export class InterleaveIter<out T> extends Mixer<T, T> {
  constructor(...sources: Source<T>[]) {
    super("interleave", sources);
    this.$rule = interleaveRule(this.sources, this);
  }
}

export function interleaveShortestRule<T>(
  sources: readonly Pollable<T>[],
  reader: Fated,
): MixRule<T> {
  let turn = 0;
  return () => {
    const item = sources.length > 0 ? pull(sources[turn++ % sources.length], reader) : END;
    if (item === WAIT) turn--;
    return item;
  };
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
  constructor(...sources: Source<T>[]) {
    super("interleaveShortest", sources);
    this.$rule = interleaveShortestRule(this.sources, this);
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
  return new InterleaveIter(listed(sources));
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
  return new InterleaveShortestIter(listed(sources));
}
