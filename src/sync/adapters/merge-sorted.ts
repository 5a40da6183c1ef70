import { heapBy } from "../../collections/heap.js";
import type { Awaitable } from "../../contract/async-types.js";
import { checkCompare } from "../../contract/callbacks.js";
import { closeAll, quietly } from "../../contract/closing.js";
import type { Fated, Pollable } from "../../contract/fate.js";
import { hasMethod } from "../../contract/foreign.js";
import type { Compare, Order, Ordered } from "../../contract/order.js";
import { type End, END, WAIT } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Iter } from "../core/iter.js";
import { Mixer, type MixRule } from "../core/mixer.js";
import { adopt, adoptAll, from } from "../sources/from.js";

/** The list of sources to merge. One that is an iterator may do work for each, so it is read at the first pull. */
export class SourceList<S> {
  /** The list, which its reader has to close. */
  readonly iter: Iter<S>;
  readonly isLazy: boolean;

  constructor(
    method: string,
    list: Iterable<S>,
    private readonly close: (source: S) => void,
  ) {
    this.iter = adopt(method, list, "sources");
    this.isLazy = hasMethod(list, "next");
  }

  /** The sources that have not been read yet. If that fails part way, those already given are closed. */
  read(reader?: Fated): S[] {
    const given: S[] = [];
    try {
      this.iter.$run((source) => given.push(source) > 0, reader);
      return given;
    } catch (error) {
      for (const source of given) quietly(() => this.close(source));
      throw error;
    }
  }
}

export function mergeSortedRule<T>(
  sources: readonly Pollable<T>[],
  reader: Fated,
  order: Order<T>,
): MixRule<T> {
  /** The next item of each source, ranked by the source's place in the list. */
  const heads = heapBy(order);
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
    return heads.replace(item === END ? undefined : { item, rank: entries[0].rank });
  };

  const merge: MixRule<T> = (mustWait) => {
    while (started < sources.length || isLeastOut) {
      const item = sources[isLeastOut ? entries[0].rank : started].$next(reader);
      if (item === WAIT) return WAIT;
      const work = isLeastOut ? replaceLeast(item) : start(item);
      if (mustWait?.(work)) return WAIT;
    }
    isLeastOut = entries.length > 0;
    return isLeastOut ? entries[0].item : END;
  };

  let isMerging = false;
  return (mustWait) => {
    // The heap may be half way through a change.
    if (isMerging)
      throw new TypeError("mergeSorted: cannot be stepped by its own sources or compare");
    isMerging = true;
    try {
      return merge(mustWait);
    } finally {
      isMerging = false;
    }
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
  private readonly list: SourceList<Source<unknown>>;

  constructor(sources: Iterable<Source<T>>, compare?: Compare<T>) {
    const list = new SourceList<Source<unknown>>("mergeSorted", sources, (source) =>
      from(source).close(),
    );
    super("mergeSorted", list.isLazy ? [] : (list.read() as Source<T>[]));
    this.list = list;
    this.$rule = mergeSortedRule(this.sources, this, checkCompare(this, "mergeSorted", compare));
  }

  /** @internal */
  override $step(): T | End {
    if (!this.list.iter.$closed) {
      for (const source of adoptAll("mergeSorted", this.list.read(this)))
        this.sources.push(source as Iter<T>);
      if (this.$closed) this.$cleanUp();
    }
    return super.$step();
  }

  /** @internal */
  override $cleanUp(): void {
    closeAll([...this.sources, this.list.iter]);
  }
}

/**
 * Merges sorted sources into one sorted run. Of equal items, the earlier source's come first. It
 * holds one item from each source, and takes O(log k) comparisons an item for k sources. If
 * `sources` is an iterator, it is read at the first pull.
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
