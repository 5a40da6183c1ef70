import { closeAll } from "../../contract/closing.js";
import { SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import type { Iter } from "../core/iter.js";
import { type Rule, Transform } from "../core/transform.js";
import { adoptOther } from "../sources/from.js";
import { lazySet, LazySet } from "./lazy-set.js";

export function intersectRule<T>(otherHas: LazySet): Rule<T, T> {
  const yielded = new Set<T>();
  return {
    ask: (item) => !yielded.has(item) && otherHas(item),
    accept(item, isNew) {
      if (!isNew) return SKIP;
      yielded.add(item);
      return item;
    },
  };
}

export function subtractRule<T>(otherHas: LazySet): Rule<T, T> {
  return { ask: otherHas, accept: (item, inOther) => (inOther ? SKIP : item) };
}

/** An adapter that selects items by whether a second source has them. */
export abstract class Membership<out T> extends Transform<T, T> {
  private readonly other: Iter<unknown> | undefined;

  /** @internal */
  constructor(
    method: string,
    source: Source<T>,
    other: Source<unknown>,
    makeRule: (other: LazySet) => Rule<T, T>,
  ) {
    super(method, source);
    this.other = adoptOther(this, method, other);
    this.$rule = makeRule(lazySet(this.other, this));
  }

  /** @internal */
  override $cleanUp(): void {
    closeAll([() => super.$cleanUp(), this.other]);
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
  constructor(source: Source<T>, other: Source<unknown>) {
    super("intersect", source, other, intersectRule);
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
    super("subtract", source, other, subtractRule);
  }
}
