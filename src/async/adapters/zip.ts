import type { AsyncItemsOf, AsyncSource } from "../../contract/async-types.js";
import { END } from "../../contract/signals.js";
import { closeTogether } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import { isSignal, type Poll } from "../core/pending.js";
import { AsyncStage } from "../core/stage.js";
import { adoptAllAsync } from "../sources/from.js";

export class AsyncZipIter extends AsyncStage<unknown[]> {
  private row: unknown[] = [];
  private readonly sources: AsyncIter<unknown>[];

  constructor(method: string, sources: AsyncSource<unknown>[]) {
    super();
    this.sources = adoptAllAsync(method, sources);
    for (const source of this.sources) source.$listen(this);
  }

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

  /** @internal */
  override $release(): unknown {
    return closeTogether(this.sources);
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
