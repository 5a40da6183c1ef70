import type { Awaitable } from "../contract/async-types.js";
import { isThenable, mapInTurn } from "../contract/thenable.js";
import { Heap } from "./heap.js";
import type { Order } from "./order.js";

/** `items` in the order of their `keys`. Equal ones keep theirs. */
export function sortByKeys<T, K>(items: T[], keys: K[], order: Order<K>): Awaitable<T[]> {
  const byKey: Order<number> = (a, b) => order(keys[a], keys[b]);
  const indexes = items.map((_, index) => index);
  let promised: PromiseLike<number> | undefined;
  // By index, because `sort` would move `undefined` last without asking.
  const sorted = indexes.sort((a, b) => {
    const difference = promised ? 0 : byKey(a, b);
    return isThenable(difference) ? ((promised = difference), 0) : difference;
  });
  if (promised === undefined) return sorted.map((index) => items[index]);

  // The engine's sort cannot wait, so an async comparison starts again on a heap.
  const heap = new Heap(byKey);
  return promised
    .then(() => mapInTurn(indexes, (index) => heap.push({ item: index, rank: index })))
    .then(() => heap.drain())
    .then((all) => all.map((index) => items[index]));
}
