import { Heap } from "../../collections/heap.js";
import { checkCompare, type Compare, type Order, type Ordered } from "../../collections/order.js";
import type { Awaitable } from "../../contract/async-types.js";
import { quietly } from "../../contract/closing.js";
import { type End, END, type Pollable, WAIT } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Mixer, type MixRule } from "../core/mixer.js";
import { adopt, from } from "../sources/from.js";

/** The sources as an array. If that fails part way, those already given are closed. */
export function gatherSources<S>(
  method: string,
  sources: Iterable<S>,
  close: (source: S) => void,
): S[] {
  const given: S[] = [];
  try {
    adopt(method, sources, "sources").forEach((source) => given.push(source));
    return given;
  } catch (error) {
    for (const source of given) quietly(() => close(source));
    throw error;
  }
}

export function mergeSortedRule<T>(sources: readonly Pollable<T>[], order: Order<T>): MixRule<T> {
  /** The next item of each source, ranked by the source's place in the list. */
  const heads = new Heap(order);
  const { entries } = heads;
  let started = 0;
  /** Whether the least head has been yielded, and is to be replaced at the next pull. */
  let isLeastOut = false;

  const start = (item: T | End): Awaitable<void> => {
    const rank = started++;
    return item === END ? undefined : heads.push({ item, rank });
  };
  const replaceLeast = (item: T | End): Awaitable<void> => {
    isLeastOut = false;
    if (item === END) return heads.pop();
    entries[0].item = item;
    return heads.sink(0);
  };

  return (mustWait) => {
    while (started < sources.length || isLeastOut) {
      const item = sources[isLeastOut ? entries[0].rank : started].$next();
      if (item === WAIT) return WAIT;
      const work = isLeastOut ? replaceLeast(item) : start(item);
      if (mustWait?.(work)) return WAIT;
    }
    isLeastOut = entries.length > 0;
    return isLeastOut ? entries[0].item : END;
  };
}

/**
 * The iterator of {@link mergeSorted}.
 *
 * @example
 * ```ts
 * new MergeSortedIter([[2], [1]]).collect(); // => [1, 2]
 * ```
 */
export class MergeSortedIter<out T> extends Mixer<T, T> {
  constructor(sources: Iterable<Source<T>>, compare?: Compare<T>) {
    super(
      "mergeSorted",
      gatherSources("mergeSorted", sources, (source) => from(source).close()),
    );
    this.$rule = mergeSortedRule(this.sources, checkCompare(this, "mergeSorted", compare));
  }
}

/**
 * Merges sorted sources into one sorted run. Of equal items, the earlier source's come first. It
 * holds one item from each source, and takes O(log k) comparisons an item for k sources.
 *
 * @example
 * ```ts
 * mergeSorted([[1, 4], [2, 3]]).collect(); // => [1, 2, 3, 4]
 * ```
 */
export function mergeSorted<T extends Ordered>(
  sources: Iterable<Source<T>>,
  compare?: Compare<T>,
): MergeSortedIter<T>;
export function mergeSorted<T>(
  sources: Iterable<Source<T>>,
  compare: Compare<T>,
): MergeSortedIter<T>;
export function mergeSorted<T>(
  sources: Iterable<Source<T>>,
  compare?: Compare<T>,
): MergeSortedIter<T> {
  return new MergeSortedIter(sources, compare);
}
