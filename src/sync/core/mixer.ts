import type { Awaitable } from "../../contract/async-types.js";
import { closeAll } from "../../contract/closing.js";
import type { Pollable } from "../../contract/fate.js";
import { type End, END, isSignal, type Poll, WAIT } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { adoptAll } from "../sources/from.js";
import { Iter } from "./iter.js";
import { Stage } from "./stage.js";

/**
 * The logic of an adapter that takes its items from several sources: each call works out one item. It keeps
 * its progress between calls and passes on a source's `WAIT`, so both sides run it. If `mustWait` says that
 * some work is unfinished, it gives `WAIT` too, and is called again when that is done.
 */
export type MixRule<Out> = (mustWait?: (work: Awaitable<void>) => boolean) => Poll<Out>;

/** Runs a {@link MixRule} over sync sources. The constructor of a subclass sets the rule. */
export abstract class Mixer<In, out Out> extends Stage<Out> {
  /** @internal */
  protected readonly sources: Iter<In>[];
  /** @internal */
  declare protected $rule: MixRule<Out>;

  constructor(method: string, sources: readonly Source<In>[]) {
    super();
    this.sources = adoptAll(method, sources);
  }

  /** @internal */
  $step(): Out | End {
    return this.$rule() as Out | End;
  }

  /** @internal */
  override $cleanUp(): void {
    closeAll(this.sources);
  }
}

/**
 * A rule that yields rows, with one place for each source, filled from left to right. `fill` gives what the
 * next place holds, and `isEnd` says whether a full row shows that the sources have ended.
 */
export function rowsRule<Row>(
  sources: readonly Pollable<unknown>[],
  fill: (source: Pollable<unknown>, row: unknown[]) => Poll<unknown>,
  isEnd: (row: unknown[]) => boolean,
): MixRule<Row> {
  let unfinished: unknown[] | undefined;
  return () => {
    // A callback upstream may step this iterator, and must then start a row of its own.
    const row = unfinished ?? [];
    unfinished = undefined;
    while (row.length < sources.length) {
      const item = fill(sources[row.length], row);
      if (item === WAIT) unfinished = row;
      if (isSignal(item)) return item;
      row.push(item);
    }
    return isEnd(row) ? END : (row as Row);
  };
}
