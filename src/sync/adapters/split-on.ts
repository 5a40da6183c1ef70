import { END, type End, SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { CallbackTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.splitOn}.
 *
 * @example
 * ```ts
 * new SplitOnIter([1, 0, 2], isZero).collect(); // => [[1], [2]]
 * ```
 */
export class SplitOnIter<out T> extends CallbackTransform<T, T[], unknown> {
  private group: T[] | End = [];

  constructor(source: Source<T>, predicate: (value: T) => unknown) {
    super("splitOn", source, "predicate", predicate);
  }

  /** @internal */
  $accept(item: T, separates: unknown): T[] | Skip {
    const group = this.group as T[];
    if (separates) this.group = [];
    else group.push(item);
    return separates ? group : SKIP;
  }

  /** @internal */
  override $flush(): T[] | End {
    const { group } = this;
    this.group = END;
    return group;
  }
}
