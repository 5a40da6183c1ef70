import { END, type End, isEnd, type Sink } from "../core/signals.js";
import { IndexedTransform } from "../core/transform.js";
import type { Indexed, Source } from "../core/types.js";
import { LiftIter } from "../sources/lift.js";

/**
 * The iterator of {@link Iter.map}.
 *
 * @example
 * ```ts
 * new MapIter([1, 2], String).collect(); // => ["1", "2"]
 * ```
 */
export class MapIter<T, out U> extends IndexedTransform<T, U, U> {
  private readonly direct = this.source.$isDirect();

  constructor(source: Source<T>, fn: Indexed<T, U>) {
    super("map", source, "fn", fn);
  }

  /** @internal */
  $accept(_item: T, mapped: U): U {
    return mapped;
  }

  /** @internal */
  override $step(): U | End {
    const { $fn: fn, source } = this;
    const item = this.direct ? source.$step() : source.$pull();
    return isEnd(item) ? END : fn(item, this.$index++);
  }

  /** @internal */
  override $drive(sink: Sink<U>): boolean {
    const array = this.$array();
    if (array) return array.$drive(sink as Sink<unknown>, this);
    const fn = this.$fn;
    return this.source.$drive((item) => sink(fn(item, this.$index++)));
  }

  /** @internal */
  override $fill(items: U[]): number {
    return this.$array()?.$fillMapped(items, this) ?? super.$fill(items);
  }

  /**
   * The source, if it is an array.
   *
   * @internal
   */
  $array(): LiftIter<unknown> | undefined {
    return this.direct && this.source instanceof LiftIter ? this.source : undefined;
  }

  /** @internal */
  override $size(): number {
    return this.source.$size();
  }

  /** @internal */
  override $isDirect(): boolean {
    return this.direct;
  }
}
