import { closeAll } from "../../contract/closing.js";
import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { Transform } from "../core/transform.js";
import { adoptOther } from "../sources/from.js";
import { LazySet } from "./lazy-set.js";

/** An adapter that selects items by whether a second source has them. */
export abstract class Membership<out T> extends Transform<T, T> {
  /** @internal */
  $other: LazySet | undefined;
  private readonly rest: Iter<unknown> | undefined;

  constructor(method: string, source: Source<T>, other: Source<unknown>) {
    super(method, source);
    this.$other = new LazySet((this.rest = adoptOther(this, method, other)));
  }

  /** @internal */
  override $ask(item: T): unknown {
    return this.$other?.has(item);
  }

  /** @internal */
  override $release(): void {
    this.$other = undefined;
    closeAll([this.source, this.rest]);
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
  override $ask(item: T): unknown {
    return !this.yielded.has(item) && super.$ask(item);
  }

  /** @internal */
  $accept(item: T, isNew: unknown): T | Skip {
    if (!isNew) return SKIP;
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
  $accept(item: T, inOther: unknown): T | Skip {
    return inOther ? SKIP : item;
  }
}
