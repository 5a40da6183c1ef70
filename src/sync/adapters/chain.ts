import { Lineup } from "../../collections/lineup.js";
import { closeAll } from "../../contract/closing.js";
import { drive, pull } from "../../contract/fate.js";
import { type End, END, type Sink } from "../../contract/signals.js";
import type { ItemOf, Source } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { Stage } from "../core/stage.js";
import { adoptAll, listed } from "../sources/from.js";

/**
 * The iterator of {@link chain}.
 *
 * @example
 * ```ts
 * new ChainIter([1], [2]).collect(); // => [1, 2]
 * ```
 */
export class ChainIter<out T> extends Stage<T> {
  private readonly lineup: Lineup<Iter<T>>;

  constructor(...sources: Source<T>[]) {
    super();
    this.lineup = new Lineup(this, adoptAll("chain", sources), (source) =>
      source instanceof ChainIter ? source.lineup : undefined,
    );
  }

  /** @internal */
  $step(): T | End {
    for (let source = this.lineup.first; source; source = this.lineup.first) {
      const item = pull(source, this);
      if (item !== END) return item;
      this.finish(source);
    }
    return END;
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    for (let source = this.lineup.first; source; source = this.lineup.first) {
      if (!drive(source, sink, this)) return false;
      this.finish(source);
    }
    return true;
  }

  /** @internal */
  override $cleanUp(): void {
    closeAll(this.lineup.drain());
  }

  private finish(source: Iter<T>): void {
    this.lineup.pass(source);
    source.$close();
  }
}

/**
 * Yields the items of each source in turn, and closes each as it ends.
 *
 * @example
 * ```ts
 * chain([1, 2], new Set([3])).collect(); // => [1, 2, 3]
 * ```
 */
export function chain<Sources extends Source<unknown>[]>(
  ...sources: Sources
): ChainIter<ItemOf<Sources[number]>> {
  return new ChainIter(listed(sources));
}
