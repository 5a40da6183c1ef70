import { invalid } from "../core/checks.js";
import { END, type End, type Sink } from "../core/signals.js";
import { Stage } from "../core/stage.js";

/** A `map` or a `filter`, as the array beneath it needs to know it. */
interface Stepper {
  $fn(item: unknown, index: number): unknown;
  $index: number;
  $close(): void;
}

/**
 * The iterator of {@link lift}.
 *
 * @example
 * ```ts
 * new LiftIter([1, 2]).collect(); // => [1, 2]
 * ```
 */
export class LiftIter<out T> extends Stage<T> {
  private index = 0;
  private items: ArrayLike<T>;

  constructor(items: ArrayLike<T>) {
    super();
    if (typeof items?.length !== "number" || typeof items === "function") {
      throw invalid(TypeError, "lift", "items", "an array or array-like", items);
    }
    this.items = items;
  }

  /** @internal */
  $step(): T | End {
    return this.index < this.items.length ? this.items[this.index++] : END;
  }

  /**
   * Also runs a `map` and then a `filter` that sit right on the array. A call between stages is one
   * that the engine cannot inline, and such calls are most of a pipeline's cost.
   *
   * @internal
   */
  override $drive(sink: Sink<T>, map?: Stepper, filter?: Stepper): boolean {
    const mapper = map?.$fn;
    const predicate = filter?.$fn;
    while (this.index < this.items.length) {
      let item: unknown = this.items[this.index++];
      if (mapper !== undefined) item = mapper(item, map!.$index++);
      if (predicate !== undefined && !predicate(item, filter!.$index++)) continue;
      if (!sink(item as T)) return false;
    }
    return true;
  }

  /**
   * `$fill`, for the items as `map` changes them.
   *
   * @internal
   */
  $fillMapped(results: unknown[], map: Stepper): number {
    const mapper = map.$fn;
    let length = 0;
    try {
      while (this.index < this.items.length)
        results[length++] = mapper(this.items[this.index++], map.$index++);
    } finally {
      map.$close();
    }
    return length;
  }

  /** @internal */
  override $isDirect(): boolean {
    return true;
  }

  /** @internal */
  override $size(): number {
    return this.items.length - this.index;
  }

  /** @internal */
  override $release(): void {
    this.items = NOTHING;
  }
}

const NOTHING: readonly never[] = [];

/**
 * Iterates an array or typed array by index. It is not copied, so changes ahead of the iterator
 * are seen.
 *
 * @example
 * ```ts
 * lift(new Uint8Array([1, 2])).collect(); // => [1, 2]
 * ```
 */
export function lift<T>(items: ArrayLike<T>): LiftIter<T> {
  return new LiftIter(items);
}

/**
 * Iterates its arguments.
 *
 * @example
 * ```ts
 * of(1, 2, 3).collect(); // => [1, 2, 3]
 * ```
 */
export function of<Items extends unknown[]>(...items: Items): LiftIter<Items[number]>;
export function of<T>(...items: T[]): LiftIter<T>;
export function of(...items: unknown[]): LiftIter<unknown> {
  return new LiftIter(items);
}

/**
 * An iterator with no items.
 *
 * @example
 * ```ts
 * exhausted().next(); // => None
 * ```
 */
export function exhausted<T = never>(): LiftIter<T> {
  return new LiftIter(NOTHING);
}
