import { END, type End, toOption } from "../../contract/signals.js";
import type { ItemsOf, Source, SourcesOf } from "../../contract/types.js";
import type { Option } from "../../values/index.js";
import { Combiner } from "../core/adapter.js";

type Padded<Row> = { [K in keyof Row]: Option<Row[K]> };

/**
 * The iterator of {@link zipLongest}.
 *
 * @example
 * ```ts
 * new ZipLongestIter([1], []).collect(); // => [[Some(1), None]]
 * ```
 */
export class ZipLongestIter<Row extends unknown[]> extends Combiner<unknown, Padded<Row>> {
  constructor(...sources: SourcesOf<Row>) {
    super("zipLongest", sources);
  }

  /** @internal */
  $step(): Padded<Row> | End {
    const row = this.sources.map((source) => toOption(source.$next()));
    return row.some((option) => option.isSome()) ? (row as Padded<Row>) : END;
  }
}

/**
 * Yields tuples of `Option`s until every source has ended, with `None` for those that have.
 *
 * @example
 * ```ts
 * zipLongest([7, 8], ["x"]).collect(); // => [[Some(7), Some("x")], [Some(8), None]]
 * ```
 */
export function zipLongest<Sources extends Source<unknown>[]>(
  ...sources: Sources
): ZipLongestIter<ItemsOf<Sources>> {
  return new ZipLongestIter(
    ...(sources as unknown as SourcesOf<ItemsOf<Sources>>),
  ) as ZipLongestIter<ItemsOf<Sources>>;
}
