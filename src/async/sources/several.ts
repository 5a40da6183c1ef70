import type { Order, Ordered } from "../../contract/order.js";
import type { AsyncItemOf, AsyncItemsOf, AsyncSource } from "../../contract/async-types.js";
import {
  interleaveRule,
  interleaveShortestRule,
  type Padded,
  zipLongestRule,
  zipRule,
  zipStrictRule,
} from "../../sync/index.js";
import { AsyncMergeSortedIter } from "../adapters/merge-sorted.js";
import { AsyncMixer } from "../adapters/mixer.js";
import type { AsyncIter } from "../core/iter.js";

// The functions that read several sources in step.

/**
 * Yields tuples with one item from each source, until one of them ends. It reads them one after
 * another, left to right, so the sources before the one that ends each lose an item.
 *
 * @example
 * ```ts
 * await zipAsync("ab", count()).collect(); // => [["a", 0], ["b", 1]]
 * ```
 */
export function zipAsync<Sources extends AsyncSource<unknown>[]>(
  ...sources: Sources
): AsyncIter<AsyncItemsOf<Sources>>;
export function zipAsync(...sources: AsyncSource<unknown>[]): AsyncIter<unknown> {
  return new AsyncMixer("zipAsync", sources, zipRule);
}

/**
 * Yields tuples of `Option`s until every source has ended, with `None` for those that have.
 *
 * @example
 * ```ts
 * await zipLongestAsync([7], []).collect(); // => [[Some(7), None]]
 * ```
 */
export function zipLongestAsync<Sources extends AsyncSource<unknown>[]>(
  ...sources: Sources
): AsyncIter<Padded<AsyncItemsOf<Sources>>>;
export function zipLongestAsync(...sources: AsyncSource<unknown>[]): AsyncIter<unknown> {
  return new AsyncMixer("zipLongestAsync", sources, zipLongestRule);
}

/**
 * Like {@link zipAsync}, but throws a `TypeError` if the sources do not end together.
 *
 * @example
 * ```ts
 * await zipStrictAsync([1], "a").collect(); // => [[1, "a"]]
 * ```
 */
export function zipStrictAsync<Sources extends AsyncSource<unknown>[]>(
  ...sources: Sources
): AsyncIter<AsyncItemsOf<Sources>>;
export function zipStrictAsync(...sources: AsyncSource<unknown>[]): AsyncIter<unknown> {
  return new AsyncMixer("zipStrictAsync", sources, zipStrictRule);
}

/**
 * Takes one item from each source in turn, passing over those that have ended. To take them as they
 * arrive, use {@link merge}.
 *
 * @example
 * ```ts
 * await interleaveAsync([1, 2, 3], ["a"]).collect(); // => [1, "a", 2, 3]
 * ```
 */
export function interleaveAsync<Sources extends AsyncSource<unknown>[]>(
  ...sources: Sources
): AsyncIter<AsyncItemOf<Sources[number]>>;
export function interleaveAsync(...sources: AsyncSource<unknown>[]): AsyncIter<unknown> {
  return new AsyncMixer("interleaveAsync", sources, interleaveRule);
}

/**
 * Takes one item from each source in turn, until the source whose turn it is has ended.
 *
 * @example
 * ```ts
 * await interleaveShortestAsync([1, 2, 3], ["a"]).collect(); // => [1, "a", 2]
 * ```
 */
export function interleaveShortestAsync<Sources extends AsyncSource<unknown>[]>(
  ...sources: Sources
): AsyncIter<AsyncItemOf<Sources[number]>>;
export function interleaveShortestAsync(...sources: AsyncSource<unknown>[]): AsyncIter<unknown> {
  return new AsyncMixer("interleaveShortestAsync", sources, interleaveShortestRule);
}

/**
 * Merges sorted sources into one sorted run. Of equal items, the earlier source's come first. It holds
 * one item from each source. If `sources` is an iterator, it is read at the first pull.
 *
 * @example
 * ```ts
 * await mergeSortedAsync([[1, 4], [2, 3]]).collect(); // => [1, 2, 3, 4]
 * ```
 */
export function mergeSortedAsync<S extends AsyncSource<Ordered>>(
  sources: Iterable<S>,
  compare?: Order<AsyncItemOf<S>>,
): AsyncIter<AsyncItemOf<S>>;
export function mergeSortedAsync<S extends AsyncSource<unknown>>(
  sources: Iterable<S>,
  compare: Order<AsyncItemOf<S>>,
): AsyncIter<AsyncItemOf<S>>;
export function mergeSortedAsync(
  sources: Iterable<AsyncSource<unknown>>,
  compare?: Order<unknown>,
): AsyncIter<unknown> {
  return new AsyncMergeSortedIter(sources, compare);
}
