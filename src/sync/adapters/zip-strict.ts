import { type Fated, type Pollable, pull } from "../../contract/fate.js";
import { END, SKIP, WAIT } from "../../contract/signals.js";
import type { ItemsOf, Source, SourcesOf } from "../../contract/types.js";
import { Mixer, type MixRule, rowsRule } from "../core/mixer.js";
import { listed } from "../sources/from.js";

export function zipStrictRule<Row>(
  sources: readonly Pollable<unknown>[],
  reader: Fated,
): MixRule<Row> {
  let rows = 0;
  return rowsRule(
    sources,
    (source, row) => {
      const item = pull(source, reader);
      const ended = item === END;
      if (item !== WAIT && row.length > 0 && ended !== (row[0] === SKIP)) {
        const [short, long] = ended ? [row.length + 1, 1] : [1, row.length + 1];
        throw new TypeError(
          `zipStrict: source ${short} ended after ${rows} items, but source ${long} has more`,
        );
      }
      // The others must be asked too, so an end does not cut the row short.
      return ended ? SKIP : item;
    },
    (row) => {
      rows++;
      return row.length === 0 || row[0] === SKIP;
    },
  );
}

/**
 * The iterator of {@link zipStrict}.
 *
 * @example
 * ```ts
 * new ZipStrictIter([1], [2]).collect(); // => [[1, 2]]
 * ```
 */
export class ZipStrictIter<out Row extends unknown[]> extends Mixer<unknown, Row> {
  constructor(...sources: SourcesOf<Row>) {
    super("zipStrict", sources);
    this.$rule = zipStrictRule(this.sources, this);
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
  return new ZipStrictIter<unknown[]>(listed(sources)) as ZipStrictIter<ItemsOf<Sources>>;
}
