import {
  checkCompare,
  type Compare,
  naturalOrder,
  type Order,
  type Ordered,
} from "../../collections/order.js";
import { sortByKeys } from "../../collections/sort.js";
import type { Awaitable } from "../../contract/async-types.js";
import { checkKey } from "../../contract/callbacks.js";
import { mapInTurn, onceKnown } from "../../contract/thenable.js";
import type { Source } from "../../contract/types.js";
import { Reorderer, type ReorderRule } from "./reorder.js";

const reversed = <T>(items: T[]): T[] => items.reverse();

export function sortedRule<T>(order: Order<T>): ReorderRule<T> {
  return (items) => onceKnown(sortByKeys(items, items, order), reversed);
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
  return (items) => {
    const sorted = onceKnown(mapInTurn(items, key), (keys) =>
      sortByKeys(items, keys, naturalOrder),
    );
    return onceKnown(sorted, reversed);
  };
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
