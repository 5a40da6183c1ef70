import { checkCompare, type Compare, naturalOrder, type Ordered } from "../../collections/order.js";
import { checkFunction } from "../../contract/checks.js";
import type { Held, Source } from "../../contract/types.js";
import { Reorderer } from "./reorder.js";

/** Sorts by index: `Array.prototype.sort` would move `undefined` last without asking `compare`. */
function sortByKeys<T, K>(items: T[], keys: K[], compare: Compare<K>): T[] {
  const indexes = items.map((_, index) => index).sort((a, b) => compare(keys[a], keys[b]));
  return indexes.map((index) => items[index]);
}

/**
 * The iterator of {@link Iter.sorted}.
 *
 * @example
 * ```ts
 * new SortedIter([2, 1]).collect(); // => [1, 2]
 * ```
 */
export class SortedIter<out T> extends Reorderer<T> {
  private readonly order: Held<[T, T], number>;

  constructor(source: Source<T>, compare?: Compare<T>) {
    super("sorted", source);
    this.order = checkCompare(this, "sorted", compare);
  }

  /** @internal */
  $stack(items: T[]): T[] {
    return sortByKeys(items, items, this.order).reverse();
  }
}

/**
 * The iterator of {@link Iter.sortedBy}.
 *
 * @example
 * ```ts
 * new SortedByIter([-2, 1], Math.abs).collect(); // => [1, -2]
 * ```
 */
export class SortedByIter<out T> extends Reorderer<T> {
  private readonly key: Held<[T], Ordered>;

  constructor(source: Source<T>, key: (value: T) => Ordered) {
    super("sortedBy", source);
    this.key = checkFunction(this, "sortedBy", "key", key);
  }

  /** @internal */
  $stack(items: T[]): T[] {
    const { key } = this;
    const keys = items.map((item) => key(item));
    return sortByKeys(items, keys, naturalOrder).reverse();
  }
}
