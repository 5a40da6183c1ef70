import type { Fated, Pollable } from "../../contract/fate.js";
import { toOption, WAIT } from "../../contract/signals.js";
import type { ItemsOf, Source, SourcesOf } from "../../contract/types.js";
import { None, type Option } from "../../values/index.js";
import { Mixer, type MixRule, rowsRule } from "../core/mixer.js";
import { listed } from "../sources/from.js";

/** A row in which any place may be empty. */
export type Padded<Row> = { [K in keyof Row]: Option<Row[K]> };

export function zipLongestRule<Row>(
  sources: readonly Pollable<unknown>[],
  reader: Fated,
): MixRule<Row> {
  return rowsRule(
    sources,
    (source) => {
      const item = source.$next(reader);
      return item === WAIT ? WAIT : toOption(item);
    },
    (row) => row.every((option) => option === None),
  );
}

/**
 * The iterator of {@link zipLongest}.
 *
 * @example
 * ```ts
 * new ZipLongestIter([1], []).collect(); // => [[Some(1), None]]
 * ```
 */
export class ZipLongestIter<Row extends unknown[]> extends Mixer<unknown, Padded<Row>> {
  constructor(...sources: SourcesOf<Row>) {
    super("zipLongest", sources);
    this.$rule = zipLongestRule(this.sources, this);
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
  return new ZipLongestIter<unknown[]>(listed(sources)) as ZipLongestIter<ItemsOf<Sources>>;
}
