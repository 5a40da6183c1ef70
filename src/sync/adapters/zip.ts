import { type Fated, noteEnd, type Pollable, pull } from "../../contract/fate.js";
import { type End, isEnd, type Sink } from "../../contract/signals.js";
import type { ItemsOf, Source, SourcesOf } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { Mixer, type MixRule, rowsRule } from "../core/mixer.js";
import { listed } from "../sources/from.js";
import { LiftIter } from "../sources/lift.js";

export function zipRule<Row>(sources: readonly Pollable<unknown>[], reader: Fated): MixRule<Row> {
  return rowsRule(
    sources,
    (source) => pull(source, reader),
    (row) => row.length === 0,
  );
}

/**
 * The iterator of {@link zip}.
 *
 * @example
 * ```ts
 * new ZipIter([1], [2]).collect(); // => [[1, 2]]
 * ```
 */
export class ZipIter<out Row extends unknown[]> extends Mixer<unknown, Row> {
  constructor(...sources: SourcesOf<Row>) {
    super("zip", sources);
    this.$rule = zipRule(this.sources, this);
  }

  /** @internal */
  override $step(): Row | End {
    const { sources } = this;
    return sources.length === 2 ? (this.pair(sources[0], sources[1]) as Row | End) : super.$step();
  }

  /** @internal */
  override $drive(sink: Sink<Row>): boolean {
    if (this.sources.length !== 2) return super.$drive(sink);
    const [left, right] = this.sources;
    if (left instanceof LiftIter && right instanceof LiftIter) {
      while (left.$index < left.$items.length && right.$index < right.$items.length)
        if (!sink([left.$items[left.$index++], right.$items[right.$index++]] as Row)) return false;
    }
    for (let row = this.pair(left, right); !isEnd(row); row = this.pair(left, right)) {
      if (!sink(row as Row)) return false;
    }
    return true;
  }

  /** The usual case, for which an array literal is much cheaper than a row that is filled in. */
  private pair(left: Iter<unknown>, right: Iter<unknown>): unknown[] | End {
    // Not through `pull`, whose one call of `$pull` has seen every class, and so is never inlined.
    let source = left;
    try {
      const a = left.$pull();
      if (isEnd(a)) return noteEnd(left, this);
      source = right;
      const b = right.$pull();
      return isEnd(b) ? noteEnd(right, this) : [a, b];
    } catch (error) {
      source.$fate ??= "threw";
      this.$fate ??= "threw";
      throw error;
    }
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
  return new ZipIter<unknown[]>(listed(sources)) as ZipIter<ItemsOf<Sources>>;
}
