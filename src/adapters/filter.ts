import { END, type End, type Sink, SKIP, type Skip } from "../core/signals.js";
import { IndexedTransform } from "../core/transform.js";
import type { Indexed, Source } from "../core/types.js";

/** The iterator of {@link Iter.filter}. */
export class FilterIter<out T> extends IndexedTransform<T, T, unknown> {
  constructor(source: Source<T>, predicate: Indexed<T, unknown>) {
    super("filter", source, "predicate", predicate);
  }

  /** @internal */
  $accept(item: T, keep: unknown): T | Skip {
    return keep ? item : SKIP;
  }

  /** @internal */
  override $step(): T | End {
    const { fn } = this;
    for (;;) {
      const item = this.source.$pull();
      if (item === END || fn(item, this.index++)) return item;
    }
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    const { fn } = this;
    return this.source.$drive((item) => !fn(item, this.index++) || sink(item));
  }
}
