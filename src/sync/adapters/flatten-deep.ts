import { closeAll } from "../../contract/closing.js";
import { type Fated, type Pollable, pull } from "../../contract/fate.js";
import { type End, END, WAIT } from "../../contract/signals.js";
import type { ItemOf, Nested, Source } from "../../contract/types.js";
import { Adapter } from "../core/adapter.js";
import { tryFrom } from "../sources/from.js";
import { iteratorsAmong } from "./flat-map.js";

/** What is left of `T` when all nesting is removed. Past 12 levels it is `unknown`. */
export type Leaf<T, Depth extends unknown[] = []> = Depth["length"] extends 12
  ? unknown
  : T extends Nested<unknown>
    ? Leaf<ItemOf<T>, [...Depth, 0]>
    : T;

/**
 * The rule of `flattenDeep`, for both sides: each call gives the next leaf. It keeps the open sources in `levels`,
 * outermost first. `open` gives `undefined` for a leaf. `finish` closes a level, and may say `WAIT`.
 */
export function flattenDeepRule<Level extends Pollable<unknown>>(
  owner: Fated,
  levels: Level[],
  open: (item: never) => Level | undefined,
  finish: (level: Level) => unknown,
): () => unknown {
  /** What each inner level was opened from. */
  const nestedOf = new WeakMap<Level, unknown>();
  const ancestors = new Set<unknown>();
  return () => {
    for (;;) {
      const level = levels.at(-1)!;
      const item = pull(level, owner);
      if (item === END && levels.length > 1) {
        if (finish(level) === WAIT) return WAIT;
        // A callback that steps this iterator may have left the level already.
        if (levels.at(-1) === level) levels.pop();
        ancestors.delete(nestedOf.get(level));
        continue;
      }
      const inner = typeof item === "object" ? open(item as never) : undefined;
      if (inner === undefined) return item;
      if (ancestors.has(item))
        throw new TypeError("flattenDeep: the input contains itself (a cycle)");
      ancestors.add(item);
      nestedOf.set(inner, item);
      levels.push(inner);
      if (owner.$closed) finish(inner);
    }
  };
}

/**
 * The iterator of {@link Iter.flattenDeep}.
 *
 * @example
 * ```ts
 * new FlattenDeepIter([1, [[2]]]).collect(); // => [1, 2]
 * ```
 */
export class FlattenDeepIter<out T> extends Adapter<unknown, T> {
  private readonly levels = [this.source];
  private readonly nextLeaf = flattenDeepRule(this, this.levels, tryFrom, (level) =>
    level.$close(),
  );

  constructor(source: Source<unknown>) {
    super("flattenDeep", source);
  }

  /** @internal */
  $step(): T | End {
    return this.nextLeaf() as T | End;
  }

  /** @internal */
  override $cleanUp(): void {
    // A Set visits what is added during the loop, and each array only once.
    const unreached = new Set(this.levels.flatMap((level) => level.$inHand()));
    for (const item of unreached)
      if (Array.isArray(item)) item.forEach((each) => unreached.add(each));
    closeAll([...iteratorsAmong([...unreached]), ...[...this.levels].reverse()]);
  }
}
