import type { AsyncItemsOf, AsyncSource } from "../../contract/async-types.js";
import { END } from "../../contract/signals.js";
import { AsyncCombiner } from "../core/adapter.js";
import type { AsyncIter } from "../core/iter.js";
import { isSignal, type Poll } from "../core/pending.js";

export class AsyncZipIter extends AsyncCombiner<unknown, unknown[]> {
  private row: unknown[] = [];

  /** @internal */
  $step(): Poll<unknown[]> {
    const { row, sources } = this;
    while (row.length < sources.length) {
      const item = sources[row.length].$pull();
      if (isSignal(item)) return item;
      row.push(item);
    }
    this.row = [];
    return row.length > 0 ? row : END;
  }
}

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
  return new AsyncZipIter("zipAsync", sources);
}
