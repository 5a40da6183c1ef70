import { checkFunction } from "../../contract/checks.js";
import { closeAll } from "../../contract/closing.js";
import { drive, pull } from "../../contract/fate.js";
import { hasMethod } from "../../contract/foreign.js";
import { standInOf } from "../../contract/overrides.js";
import { END, type End, type Sink } from "../../contract/signals.js";
import type { Held, Indexed, Nested, Source } from "../../contract/types.js";
import { invalid } from "../../values/invalid.js";
import { Adapter } from "../core/adapter.js";
import { Iter } from "../core/iter.js";
import { adopt, from, isPlainArray, tryFrom } from "../sources/from.js";

/** Rejects a string where a nested source is due, as the native helpers do. */
export function checkNested<S>(method: string, name: string, value: S): S {
  if (typeof value !== "string") return value;
  throw invalid(TypeError, method, name, "a source other than a string", value);
}

export function adoptNested<T>(method: string, name: string, value: Source<T>): Iter<T> {
  return adopt(method, checkNested(method, name, value), name);
}

function open<T>(method: string, name: string, value: Source<T>): Iter<T> | T[] {
  return isPlainArray(value) ? (value as T[]) : adoptNested(method, name, value);
}

/** Those of `items` that are iterators, and so may need closing. */
export function iteratorsAmong(items: unknown[]): Iter<unknown>[] {
  return items
    .filter((item) => hasMethod(item, "next"))
    .flatMap((item) => (item instanceof Iter ? standInOf(item) : (tryFrom(item as never) ?? [])));
}

/** Yields the items of one inner source for each outer item. */
export abstract class Flattener<T, out U> extends Adapter<T, U> {
  /** The inner source that is being read is one of these two. An array needs no iterator, but only an index. */
  private inner: Iter<U> | undefined = undefined;
  private array: readonly U[] | undefined = undefined;
  private at = 0;

  /** @internal */
  abstract $open(item: T): Iter<U> | U[];

  /** @internal */
  $step(): U | End {
    for (;;) {
      const { inner, array } = this;
      if (array !== undefined && this.at < array.length) return array[this.at++];
      this.array = undefined;
      if (inner !== undefined) {
        const item = pull(inner, this);
        if (item !== END) return item;
        this.leave(inner);
      }
      if (this.array !== undefined) continue;
      const outer = pull(this.source, this);
      if (outer === END) return END;
      this.enter(outer);
    }
  }

  /** @internal */
  override $drive(sink: Sink<U>): boolean {
    const drain = (): boolean => {
      for (;;) {
        const { inner, array } = this;
        if (array !== undefined) {
          if (this.at >= array.length) this.array = undefined;
          else if (!sink(array[this.at++])) return false;
        } else if (inner === undefined) return true;
        else if (drive(inner, sink, this)) this.leave(inner);
        else return false;
      }
    };
    const take = (outer: T): boolean => {
      try {
        this.enter(outer);
      } catch (error) {
        this.$fate ??= "threw";
        throw error;
      }
      return drain();
    };
    return drain() && drive(this.source, take, this);
  }

  /** @internal */
  override $inHand(): U[] {
    return this.array?.slice(this.at) ?? this.inner?.$inHand() ?? [];
  }

  /** @internal */
  override $cleanUp(): void {
    this.array = undefined;
    closeAll([this.inner, ...this.$unreached(), this.source]);
  }

  /**
   * The inner sources that may be open, though it has not got to them.
   *
   * @internal
   */
  protected $unreached(): Iter<unknown>[] {
    return [];
  }

  private enter(outer: T): void {
    const opened = this.$open(outer);
    // A callback that steps this iterator has opened another in the meantime.
    const other = this.array?.slice(this.at) ?? this.inner;
    this.array = undefined;
    this.at = 0;
    if (other !== undefined) this.inner = from(opened).chain(other) as Iter<U>;
    else if (!Array.isArray(opened)) this.inner = opened;
    else if (!this.$closed) this.array = opened;
    if (this.$closed) this.inner?.$close();
  }

  private leave(inner: Iter<U>): void {
    if (this.inner === inner) this.inner = undefined;
    inner.$close();
  }
}

/**
 * The iterator of {@link Iter.flatMap}.
 *
 * @example
 * ```ts
 * new FlatMapIter([1], (n) => [n, n]).collect(); // => [1, 1]
 * ```
 */
export class FlatMapIter<T, out U> extends Flattener<T, U> {
  private index = 0;
  private readonly fn: Held<[T, number], Source<U>>;

  constructor(source: Source<T>, fn: Indexed<T, Nested<U>>) {
    super("flatMap", source);
    this.fn = checkFunction(this, "flatMap", "fn", fn);
  }

  /** @internal */
  $open(item: T): Iter<U> | U[] {
    const { fn } = this;
    return open("flatMap", "fn's result", fn(item, this.index++));
  }
}

/**
 * The iterator of {@link Iter.flatten}.
 *
 * @example
 * ```ts
 * new FlattenIter([[1], [2]]).collect(); // => [1, 2]
 * ```
 */
export class FlattenIter<out T> extends Flattener<Nested<T>, T> {
  constructor(source: Source<Nested<T>>) {
    super("flatten", source);
  }

  /** @internal */
  $open(item: Nested<T>): Iter<T> | T[] {
    return open<T>("flatten", "each item", item);
  }

  /** @internal */
  protected override $unreached(): Iter<unknown>[] {
    return iteratorsAmong(this.source.$inHand());
  }
}
