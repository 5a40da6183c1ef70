import { checkCompare, type Compare, naturalOrder, type Ordered } from "../../collections/order.js";
import { sortByKeys } from "../../collections/sort.js";
import type { Awaitable } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { mapInTurn, onceKnown } from "../../contract/thenable.js";
import type { Held, Source } from "../../contract/types.js";
import { Reorderer } from "./reorder.js";

const reversed = <T>(items: T[]): T[] => items.reverse();

/**
 * The iterator of {@link Iter.sorted}.
 *
 * @example
 * ```ts
 * new SortedIter([2, 1]).collect(); // => [1, 2]
 * ```
 */
export class SortedIter<out T> extends Reorderer<T> {
  private readonly order: Held<[T, T], Awaitable<number>>;

  constructor(source: Source<T>, compare?: Compare<T>) {
    super("sorted", source);
    this.order = checkCompare(this, "sorted", compare);
  }

  /** @internal */
  $stack(items: T[]): Awaitable<T[]> {
    return onceKnown(sortByKeys(items, items, this.order), reversed);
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
  $stack(items: T[]): Awaitable<T[]> {
    const sorted = onceKnown(mapInTurn(items, this.key), (keys) =>
      sortByKeys(items, keys, naturalOrder),
    );
    return onceKnown(sorted, reversed);
  }
}
