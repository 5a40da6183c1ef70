import { closeAll } from "../../contract/closing.js";
import { END, type End } from "../../contract/signals.js";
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

/**
 * The iterator of {@link Iter.flattenDeep}.
 *
 * @example
 * ```ts
 * new FlattenDeepIter([1, [[2]]]).collect(); // => [1, 2]
 * ```
 */
export class FlattenDeepIter<out T> extends Adapter<unknown, T> {
  /** The open levels, outermost first, and the values that they were opened from. */
  private readonly levels: [nested: unknown, iter: Iter<unknown>][] = [];
  private readonly ancestors = new Set<unknown>();

  constructor(source: Source<unknown>) {
    super("flattenDeep", source);
  }

  /** @internal */
  $step(): T | End {
    for (;;) {
      const level = this.levels.at(-1);
      const item = (level?.[1] ?? this.source).$pull();
      if (item === END) {
        if (level === undefined) return END;
        this.levels.pop();
        this.ancestors.delete(level[0]);
        level[1].$close();
        continue;
      }
      const iter = typeof item === "object" ? tryFrom(item as Source<unknown>) : undefined;
      if (iter === undefined) return item as T;
      if (this.ancestors.has(item))
        throw new TypeError("flattenDeep: the input contains itself (a cycle)");
      this.ancestors.add(item);
      this.levels.push([item, iter]);
      if (this.$closed) iter.$close();
    }
  }

  /** @internal */
  override $release(): void {
    closeAll([...this.levels.map(([, iter]) => iter).reverse(), this.source]);
  }
}
