import type { Awaitable } from "../contract/async-types.js";
import { isThenable, mapInTurn } from "../contract/thenable.js";
import { heapBy } from "./heap.js";
import type { Compare, Order } from "../contract/order.js";

/** Sorts `indexes` in place by `order`, or gives a promise of them sorted. Equal ones keep their order. */
export type Sort = (indexes: number[], order: Order<number>) => Awaitable<number[]>;

export const sortAtOnce: Sort = (indexes, order) => indexes.sort(order as Compare<number>);

/** The engine's sort cannot wait, so at the first promise from `order` this starts again on a heap. */
export const sortAwaiting: Sort = (indexes, order) => {
  let promised: PromiseLike<number> | undefined;
  indexes.sort((a, b) => {
    const difference = promised ? 0 : order(a, b);
    if (!isThenable(difference)) return difference;
    promised = difference;
    return 0;
  });
  if (promised === undefined) return indexes;
  const heap = heapBy(order);
  return promised
    .then(() => mapInTurn(indexes, (index) => heap.push({ item: index, rank: index })))
    .then(() => heap.drain());
};
