import { type Sort, sortAtOnce } from "../../collections/sort.js";
import type { Awaitable } from "../../contract/async-types.js";
import { checkCompare, checkKey } from "../../contract/callbacks.js";
import { type Compare, naturalOrder, type Order, type Ordered } from "../../contract/order.js";
import { mapInTurn, onceKnown } from "../../contract/thenable.js";
import type { Source } from "../../contract/types.js";
import { Reorderer, type ReorderRule } from "./reorder.js";

/** `items` in the reverse order of their `keys`. It sorts indexes, because `sort` moves `undefined` without asking. */
function stackByKeys<T, K>(
  items: T[],
  keys: K[],
  order: Order<K>,
  sort = sortAtOnce,
): Awaitable<T[]> {
  const sorted = sort([...items.keys()], (a, b) => order(keys[a], keys[b]));
  return onceKnown(sorted, (indexes) => indexes.map((index) => items[index]).reverse());
}

export function sortedRule<T>(order: Order<T>, sort?: Sort): ReorderRule<T> {
  return (items) => stackByKeys(items, items, order, sort);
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
  constructor(source: Source<T>, compare?: Compare<T>) {
    super("sorted", source);
    this.$rule = sortedRule(checkCompare(this, "sorted", compare));
  }
}

export function sortedByRule<T>(key: (value: T) => Awaitable<Ordered>): ReorderRule<T> {
  return (items) =>
    onceKnown(mapInTurn(items, key), (keys) => stackByKeys(items, keys, naturalOrder));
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
  constructor(source: Source<T>, key: (value: T) => Ordered) {
    super("sortedBy", source);
    this.$rule = sortedByRule(checkKey(this, "sortedBy", key));
  }
}
