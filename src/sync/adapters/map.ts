import { END, type End, isEnd, type Sink } from "../../contract/signals.js";
import type { Indexed, Source } from "../../contract/types.js";
import { IndexedTransform } from "../core/transform.js";
import { LiftIter } from "../sources/lift.js";
import { driveArray, type Run } from "./over-array.js";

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
    if (this.direct) return this.$driveBefore(undefined, sink);
    const fn = this.$fn;
    return this.source.$drive((item) => sink(fn(item, this.$index++)));
  }

  /**
   * `$drive` for a direct stage, whose items go through `rest` on their way to `sink`.
   *
   * @internal
   */
  $driveBefore(rest: Run | undefined, sink: Sink<never>): boolean {
    const array = this.$array();
    if (array) return driveArray(array, this, undefined, rest, sink);
    return (this.source as Run["stage"]).$driveBefore({ stage: this, maps: true, rest }, sink);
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
