import { Heap } from "../../collections/heap.js";
import { checkCompare, type Compare, type Ordered } from "../../collections/order.js";
import type { Awaitable } from "../../contract/async-types.js";
import { quietly } from "../../contract/closing.js";
import { END, type End, type Poll, type Pollable, WAIT } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Mixer } from "../core/mixer.js";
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

/**
 * The iterator of {@link mergeSorted}.
 *
 * @example
 * ```ts
 * new MergeSortedIter([[2], [1]]).collect(); // => [1, 2]
 * ```
 */
export class MergeSortedIter<out T> extends Mixer<T, T> {
  /** The next item of each source, ranked by the source's place in the arguments. */
  private readonly heads: Heap<T>;
  private started = 0;
  /** Whether the root has been yielded, and is to be replaced at the next pull. */
  private rootIsOut = false;

  constructor(sources: Iterable<Source<T>>, compare?: Compare<T>) {
    super(
      "mergeSorted",
      gatherSources("mergeSorted", sources, (source) => from(source).close()),
    );
    this.heads = new Heap(checkCompare(this, "mergeSorted", compare));
  }

  /** @internal */
  $mix(sources: readonly Pollable<T>[], mustWait?: (work: Awaitable<void>) => boolean): Poll<T> {
    const { heads } = this;
    while (this.started < sources.length || this.rootIsOut) {
      const rank = this.rootIsOut ? heads.entries[0].rank : this.started;
      const item = sources[rank].$next();
      if (item === WAIT) return WAIT;
      const work = this.rootIsOut ? this.replaceRoot(item) : this.start(item);
      if (mustWait?.(work)) return WAIT;
    }
    this.rootIsOut = heads.entries.length > 0;
    return this.rootIsOut ? heads.entries[0].item : END;
  }

  private start(item: T | End): Awaitable<void> {
    const rank = this.started++;
    return item === END ? undefined : this.heads.push({ item, rank });
  }

  private replaceRoot(item: T | End): Awaitable<void> {
    this.rootIsOut = false;
    if (item === END) return this.heads.pop();
    this.heads.entries[0].item = item;
    return this.heads.sink(0);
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
