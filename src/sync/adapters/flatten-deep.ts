import { closeAll } from "../../contract/closing.js";
import { END, type End, type Pollable, WAIT } from "../../contract/signals.js";
import type { ItemOf, Nested, Source } from "../../contract/types.js";
import { Adapter } from "../core/adapter.js";
import type { Iter } from "../core/iter.js";
import { tryFrom } from "../sources/from.js";

/** What is left of `T` when all nesting is removed. Past 12 levels it is `unknown`. */
export type Leaf<T, Depth extends unknown[] = []> = Depth["length"] extends 12
  ? unknown
  : T extends Nested<unknown>
    ? Leaf<ItemOf<T>, [...Depth, 0]>
    : T;

/** The rule of `flattenDeep`, for both sides: the open levels, and the way down through them. */
export class Nesting<Level extends Pollable<unknown>> {
  /** Outermost first, each with the value that it was opened from. */
  private readonly levels: [nested: unknown, iter: Level][] = [];
  private readonly ancestors = new Set<unknown>();

  constructor(
    private readonly owner: { readonly $closed: boolean },
    /** Gives `undefined` for a leaf. */
    private readonly open: (item: unknown) => Level | undefined,
    /** Closes a level. It may say `WAIT`. */
    private readonly finish: (level: Level) => unknown,
  ) {}

  nextLeaf(source: Level): unknown {
    for (;;) {
      const level = this.levels.at(-1);
      const item = (level?.[1] ?? source).$pull();
      if (item === END && level) {
        if (this.finish(level[1]) === WAIT) return WAIT;
        this.levels.pop();
        this.ancestors.delete(level[0]);
        continue;
      }
      const iter = typeof item === "object" ? this.open(item) : undefined;
      if (iter === undefined) return item;
      if (this.ancestors.has(item))
        throw new TypeError("flattenDeep: the input contains itself (a cycle)");
      this.ancestors.add(item);
      this.levels.push([item, iter]);
      if (this.owner.$closed) this.finish(iter);
    }
  }

  innermostFirst(): Level[] {
    return this.levels.map(([, iter]) => iter).reverse();
  }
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
  private readonly nesting = new Nesting<Iter<unknown>>(
    this,
    (item) => tryFrom(item as Source<unknown>),
    (level) => level.$close(),
  );

  constructor(source: Source<unknown>) {
    super("flattenDeep", source);
  }

  /** @internal */
  $step(): T | End {
    return this.nesting.nextLeaf(this.source) as T | End;
  }

  /** @internal */
  override $release(): void {
    closeAll([...this.nesting.innermostFirst(), this.source]);
  }
}
