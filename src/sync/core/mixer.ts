import type { Awaitable } from "../../contract/async-types.js";
import { END, type End, isSignal, type Poll, type Pollable, WAIT } from "../../contract/signals.js";
import { Combiner } from "./adapter.js";

/**
 * An adapter that takes its items from several sources.
 *
 * It states its rule in `$mix`, which keeps its progress in fields and passes on a source's `WAIT`.
 * So the async side runs the same rule over its own sources.
 */
export abstract class Mixer<In, out Out> extends Combiner<In, Out> {
  /**
   * Works out one item. If `mustWait` says that work is unfinished, it gives `WAIT`, and is called
   * again when that is done.
   *
   * @internal
   */
  abstract $mix(
    sources: readonly Pollable<In>[],
    mustWait?: (work: Awaitable<void>) => boolean,
  ): Poll<Out>;

  /** @internal */
  $step(): Out | End {
    return this.$mix(this.sources) as Out | End;
  }
}

/** A {@link Mixer} that yields rows, with one place for each source, filled from left to right. */
export abstract class Zipper<out Row> extends Mixer<unknown, Row> {
  private row: unknown[] = [];

  /**
   * Gives what the next place of `row` holds, from its source.
   *
   * @internal
   */
  abstract $fill(source: Pollable<unknown>, row: unknown[]): Poll<unknown>;

  /**
   * Whether a full row shows that the sources have ended.
   *
   * @internal
   */
  $isEnd(row: unknown[]): boolean {
    return row.length === 0;
  }

  /** @internal */
  $mix(sources: readonly Pollable<unknown>[]): Poll<Row> {
    // Taken out of its field, because a callback upstream may step this iterator (law 10).
    const { row } = this;
    this.row = [];
    while (row.length < sources.length) {
      const item = this.$fill(sources[row.length], row);
      if (item === WAIT) this.row = row;
      if (isSignal(item)) return item;
      row.push(item);
    }
    return this.$isEnd(row) ? END : (row as Row);
  }
}
