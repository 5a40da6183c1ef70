import { checkEnd, type Fated } from "../../contract/fate.js";
import { END, type End, type Sink } from "../../contract/signals.js";
import { invalid } from "../../values/invalid.js";
import { ended } from "../core/protocol.js";
import { Stage } from "../core/stage.js";

/**
 * The iterator of {@link lift}.
 *
 * @example
 * ```ts
 * new LiftIter([1, 2]).collect(); // => [1, 2]
 * ```
 */
export class LiftIter<out T> extends Stage<T> {
  /** @internal */
  $index = 0;
  /** @internal */
  $items: ArrayLike<T>;

  constructor(items: ArrayLike<T>) {
    super(LiftIter);
    if (typeof items?.length !== "number" || typeof items === "function") {
      throw invalid(TypeError, "lift", "items", "an array or array-like", items);
    }
    if (new.target === LiftIter) {
      this.$pull = this.$step;
      this.$fate = undefined;
    }
    this.$items = items;
  }

  /** @internal */
  $step(): T | End {
    return this.$index < this.$items.length ? this.$items[this.$index++] : END;
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    while (this.$index < this.$items.length) if (!sink(this.$items[this.$index++])) return false;
    return true;
  }

  /**
   * A quicker `noteEnd`, for a loop that has indexed `$items`.
   *
   * @internal
   */
  $noteEnd(reader: Fated): End {
    if (this.$fate != null) return checkEnd(this, reader);
    this.$fate = "read";
    return END;
  }

  /** @internal */
  override $size(): number {
    return this.$items.length - this.$index;
  }

  /** @internal */
  override $inHand(): T[] {
    return Array.prototype.slice.call(this.$items, this.$index);
  }

  /** @internal */
  override $close(): void {
    this.$fate ??= "cut";
    this.$pull = ended;
    this.$items = NOTHING;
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
 * An iterator with no items. It can be read any number of times.
 *
 * @example
 * ```ts
 * exhausted().next(); // => None
 * ```
 */
export function exhausted<T = never>(): LiftIter<T> {
  const iter = new LiftIter(NOTHING);
  iter.$fate = "ended";
  return iter;
}
