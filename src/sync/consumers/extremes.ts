import { heapBy } from "../../collections/heap.js";
import type { Awaitable } from "../../contract/async-types.js";
import { checkCompare, checkKey } from "../../contract/callbacks.js";
import { checkNumber, LIMIT, type Owner } from "../../contract/checks.js";
import { naturalOrder, type Order, type Ordered, unplacedFirst } from "../../contract/order.js";
import { type End, END, toOption } from "../../contract/signals.js";
import { onceKnown } from "../../contract/thenable.js";
import type { Option } from "../../values/index.js";
import type { Collector } from "./collector.js";

/** The first item whose key is least (`sign` 1) or greatest (`sign` -1). */
function extreme<T, K>(
  sign: 1 | -1,
  key: ((value: T) => Awaitable<K>) | undefined,
  order: Order<K>,
): Collector<T, Option<T>> {
  let best: T | End = END;
  let bestKey: K;
  let itsKey: K;
  const weigh = (its: K): Awaitable<number> => (
    (itsKey = its),
    best === END ? -sign : order(its, bestKey)
  );
  return {
    // An item that is its own key is not awaited, even if it is a promise.
    ask: (item) => (key === undefined ? weigh(item as unknown as K) : onceKnown(key(item), weigh)),
    add(item, difference) {
      if (sign * (difference as number) < 0) [best, bestKey] = [item, itsKey];
      return true;
    },
    result: () => toOption(best),
  };
}

export function minOrMax<T>(
  owner: Owner,
  method: "min" | "max",
  compare?: Order<T>,
): Collector<T, Option<T>> {
  if (method === "min") return extreme<T, T>(1, undefined, checkCompare(owner, method, compare));
  return extreme<T, T>(-1, undefined, checkCompare(owner, method, compare, unplacedFirst));
}

export function minOrMaxBy<T>(
  owner: Owner,
  method: "minBy" | "maxBy",
  key: (value: T) => Awaitable<Ordered>,
): Collector<T, Option<T>> {
  const keyOf = checkKey(owner, method, key);
  return method === "minBy" ? extreme(1, keyOf, naturalOrder) : extreme(-1, keyOf, unplacedFirst);
}

/** The `count` least or greatest items, from the extreme inwards. Of equals, the earlier win. */
export function topItems<T>(
  owner: Owner,
  method: "smallest" | "largest",
  count: number,
  compare?: Order<T>,
): Collector<T, Awaitable<T[]>> {
  checkNumber(owner, method, "count", count, LIMIT);
  const natural = method === "smallest" ? naturalOrder : unplacedFirst;
  const order = checkCompare(owner, method, compare, natural);
  const worseFirst: Order<T> = method === "smallest" ? (a, b) => order(b, a) : order;
  const heap = heapBy(worseFirst);
  const { entries } = heap;
  let rank = 0;
  return {
    ask(item) {
      const entry = { item, rank: rank-- };
      if (entries.length < count) return heap.push(entry);
      return onceKnown(count > 0 ? worseFirst(entries[0].item, item) : 0, (difference) =>
        difference < 0 ? heap.replace(entry) : undefined,
      );
    },
    add: () => true,
    result: () => onceKnown(heap.drain(), (items) => items.reverse()),
  };
}
