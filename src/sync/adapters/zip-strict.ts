import { END, type End } from "../../contract/signals.js";
import type { ItemsOf, Source, SourcesOf } from "../../contract/types.js";
import { Combiner } from "../core/adapter.js";

/**
 * The iterator of {@link zipStrict}.
 *
 * @example
 * ```ts
 * new ZipStrictIter([1], [2]).collect(); // => [[1, 2]]
 * ```
 */
export class ZipStrictIter<out Row extends unknown[]> extends Combiner<unknown, Row> {
  private rows = 0;

  constructor(...sources: SourcesOf<Row>) {
    super("zipStrict", sources);
  }

  /** @internal */
  $step(): Row | End {
    const row: unknown[] = [];
    for (const source of this.sources) {
      const item = source.$pull();
      if (row.push(item) > 1 && (item === END) !== (row[0] === END)) {
        const [short, long] = item === END ? [row.length, 1] : [1, row.length];
        throw new TypeError(
          `zipStrict: source ${short} ended after ${this.rows} items, but source ${long} has more`,
        );
      }
    }
    this.rows++;
    return row.length === 0 || row[0] === END ? END : (row as Row);
  }
}

/**
 * Like {@link zip}, but throws a `TypeError` if the sources do not end together.
 *
 * @example
 * ```ts
 * zipStrict([1, 2], "ab").collect(); // => [[1, "a"], [2, "b"]]
 * ```
 */
export function zipStrict<Sources extends Source<unknown>[]>(
  ...sources: Sources
): ZipStrictIter<ItemsOf<Sources>> {
  return new ZipStrictIter<unknown[]>(...sources) as ZipStrictIter<ItemsOf<Sources>>;
}
