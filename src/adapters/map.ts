import { END, type End, type Sink } from "../core/signals.js";
import { IndexedTransform } from "../core/transform.js";
import type { Indexed, Source } from "../core/types.js";

/** The iterator of {@link Iter.map}. */
export class MapIter<T, out U> extends IndexedTransform<T, U, U> {
  constructor(source: Source<T>, fn: Indexed<T, U>) {
    super("map", source, "fn", fn);
  }

  /** @internal */
  $accept(_item: T, mapped: U): U {
    return mapped;
  }

  /** @internal */
  override $step(): U | End {
    const { fn } = this;
    const item = this.source.$pull();
    return item === END ? END : fn(item, this.index++);
  }

  /** @internal */
  override $drive(sink: Sink<U>): boolean {
    const { fn } = this;
    return this.source.$drive((item) => sink(fn(item, this.index++)));
  }

  /** @internal */
  override $size(): number {
    return this.source.$size();
  }
}
