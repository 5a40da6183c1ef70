import { type End, isEnd, type Sink, SKIP, type Skip } from "../../contract/signals.js";
import type { Indexed, Source } from "../../contract/types.js";
import { IndexedTransform } from "../core/transform.js";
import { LiftIter } from "../sources/lift.js";
import { MapIter } from "./map.js";
import { driveArray, type Run } from "./over-array.js";

/**
 * The iterator of {@link Iter.filter}.
 *
 * @example
 * ```ts
 * new FilterIter([0, 1], Boolean).collect(); // => [1]
 * ```
 */
export class FilterIter<out T> extends IndexedTransform<T, T, unknown> {
  private readonly direct = this.source.$isDirect();

  constructor(source: Source<T>, predicate: Indexed<T, unknown>) {
    super("filter", source, "predicate", predicate);
  }

  /** @internal */
  $accept(item: T, keep: unknown): T | Skip {
    return keep ? item : SKIP;
  }

  /** @internal */
  override $step(): T | End {
    const { $fn: fn, source } = this;
    for (;;) {
      const item = this.direct ? source.$step() : source.$pull();
      if (isEnd(item) || fn(item, this.$index++)) return item;
    }
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    if (this.direct) return this.$driveBefore(undefined, sink);
    const fn = this.$fn;
    return this.source.$drive((item) => !fn(item, this.$index++) || sink(item));
  }

  /**
   * `$drive` for a direct stage, whose items go through `rest` on their way to `sink`.
   *
   * @internal
   */
  $driveBefore(rest: Run | undefined, sink: Sink<never>): boolean {
    const { source } = this;
    const map = source instanceof MapIter ? source : undefined;
    const array = map ? map.$array() : source;
    if (array instanceof LiftIter) return driveArray(array, map, this, rest, sink);
    return (source as Run["stage"]).$driveBefore({ stage: this, maps: false, rest }, sink);
  }

  /** @internal */
  override $isDirect(): boolean {
    return this.direct;
  }
}
