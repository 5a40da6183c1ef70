import { checkCompare, type Compare, type Ordered } from "../../collections/order.js";
import { closeAll, quietly } from "../../contract/closing.js";
import { END, type End } from "../../contract/signals.js";
import type { Held, Source } from "../../contract/types.js";
import { Combiner } from "../core/adapter.js";
import { adopt, tryFrom } from "../sources/from.js";

/** The next item of a source. `rank`, the source's place in the arguments, breaks ties. */
interface Head<T> {
  item: T;
  readonly rank: number;
}

/** The sources as an array. If that fails part way, those already given are closed. */
function gatherSources<T>(sources: Iterable<Source<T>>): Source<T>[] {
  const given: Source<T>[] = [];
  try {
    adopt("mergeSorted", sources, "sources").forEach((source) => given.push(source));
    return given;
  } catch (error) {
    quietly(() => closeAll(given.map((source) => tryFrom(source))));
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
export class MergeSortedIter<out T> extends Combiner<T, T> {
  /** A binary min-heap. Its root has been yielded, and is replaced at the next pull. */
  private heap: Head<T>[] | undefined;
  private readonly order: Held<[T, T], number>;

  constructor(sources: Iterable<Source<T>>, compare?: Compare<T>) {
    super("mergeSorted", gatherSources(sources));
    this.order = checkCompare(this, "mergeSorted", compare);
  }

  /** @internal */
  $step(): T | End {
    const heap = this.heap ? this.replaceRoot(this.heap) : (this.heap = this.firstHeap());
    return heap.length > 0 ? heap[0].item : END;
  }

  private firstHeap(): Head<T>[] {
    const heap: Head<T>[] = [];
    this.sources.forEach((source, rank) => {
      const item = source.$next();
      if (item !== END) heap.push({ item, rank });
    });
    for (let at = (heap.length >> 1) - 1; at >= 0; at--) this.sift(heap, at);
    return heap;
  }

  private replaceRoot(heap: Head<T>[]): Head<T>[] {
    const item = this.sources[heap[0].rank].$next();
    if (item === END) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    } else heap[0].item = item;
    this.sift(heap, 0);
    return heap;
  }

  private sift(heap: Head<T>[], at: number): void {
    for (let child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (!this.precedes(heap[child], heap[at])) return;
      [heap[at], heap[child]] = [heap[child], heap[at]];
    }
  }

  private precedes(a: Head<T>, b: Head<T>): boolean {
    const { order } = this;
    return (order(a.item, b.item) || a.rank - b.rank) < 0;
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
