import { Combiner } from "../core/adapter.js";
import { END, type End } from "../core/signals.js";
import type { ItemsOf, Source, SourcesOf } from "../core/types.js";

/** The iterator of {@link zip}. */
export class ZipIter<out Row extends unknown[]> extends Combiner<unknown, Row> {
  constructor(...sources: SourcesOf<Row>) {
    super("zip", sources);
  }

  /** @internal */
  $step(): Row | End {
    const { sources } = this;
    if (sources.length === 0) return END;
    const row = new Array<unknown>(sources.length);
    for (let i = 0; i < sources.length; i++) {
      const item = sources[i].$pull();
      if (item === END) return END;
      row[i] = item;
    }
    return row as Row;
  }

  /** @internal */
  override $size(): number {
    return Math.min(...this.sources.map((source) => source.$size()));
  }
}

/**
 * Yields tuples with one item from each source, until one of them ends.
 *
 * It pulls left to right, so the sources before the one that ends each lose an item.
 *
 * @example
 * ```ts
 * zip("ab", count(1)).collect(); // => [["a", 1], ["b", 2]]
 * ```
 */
export function zip<Sources extends Source<unknown>[]>(
  ...sources: Sources
): ZipIter<ItemsOf<Sources>> {
  return new ZipIter<unknown[]>(...sources) as ZipIter<ItemsOf<Sources>>;
}
