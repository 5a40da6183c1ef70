import { closeAll } from "../../contract/closing.js";
import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";
import { adoptOther } from "../sources/from.js";
import { LazySet } from "./lazy-set.js";

/** An adapter that selects items by whether a second source has them. */
export abstract class Membership<out T> extends Transform<T, T> {
  /** @internal */
  protected readonly other: LazySet<unknown>;

  constructor(method: string, source: Source<T>, other: Source<unknown>) {
    super(method, source);
    this.other = new LazySet(adoptOther(this, method, other));
  }

  /** @internal */
  override $release(): void {
    closeAll([this.source, this.other]);
  }
}

/**
 * The iterator of {@link Iter.intersect}.
 *
 * @example
 * ```ts
 * new IntersectIter([1, 2], [2]).collect(); // => [2]
 * ```
 */
export class IntersectIter<out T> extends Membership<T> {
  private readonly yielded = new Set<T>();

  constructor(source: Source<T>, other: Source<unknown>) {
    super("intersect", source, other);
  }

  /** @internal */
  $accept(item: T): T | Skip {
    if (this.yielded.has(item) || !this.other.has(item)) return SKIP;
    this.yielded.add(item);
    return item;
  }
}

/**
 * The iterator of {@link Iter.subtract}.
 *
 * @example
 * ```ts
 * new SubtractIter([1, 2], [2]).collect(); // => [1]
 * ```
 */
export class SubtractIter<out T> extends Membership<T> {
  constructor(source: Source<T>, other: Source<unknown>) {
    super("subtract", source, other);
  }

  /** @internal */
  $accept(item: T): T | Skip {
    return this.other.has(item) ? SKIP : item;
  }
}
