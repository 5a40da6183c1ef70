import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import { AsyncCombiner } from "../core/adapter.js";
import { Arrivals } from "../core/arrivals.js";
import { closeInTurn } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";

class MergeIter<T> extends AsyncCombiner<T, T> {
  private readonly arrivals = new Arrivals<T>(this);
  private unstarted = this.sources.map((source) => this.arrivals.follow(source));

  /** @internal */
  $step(): Poll<T> {
    const { arrivals, unstarted } = this;
    if (unstarted.length > 0) this.unstarted = [];
    for (const input of unstarted) input.fill();
    const item = arrivals.take();
    if (item !== WAIT) return item;
    return arrivals.unfinished > 0 ? this.$wait() : END;
  }

  /** @internal */
  override $cleanUp(): unknown {
    // A source that has ended behind a gate is still open.
    return closeInTurn(this.arrivals, { $close: () => super.$cleanUp() });
  }
}

/**
 * Yields the items of all sources as they arrive. From the first pull it reads one item ahead on
 * each. When one fails, all are closed, and the error is thrown after the items that arrived before
 * it.
 *
 * @example
 * ```ts
 * await merge([1, 3], [2, 4]).collect(); // => [1, 2, 3, 4]
 * ```
 */
export function merge<Sources extends AsyncSource<unknown>[]>(
  ...sources: Sources
): AsyncIter<AsyncItemOf<Sources[number]>>;
export function merge(...sources: AsyncSource<unknown>[]): AsyncIter<unknown> {
  return new MergeIter("merge", sources);
}
