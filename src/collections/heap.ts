import type { Awaitable } from "../contract/async-types.js";
import type { Order } from "../contract/order.js";
import { mapInTurn, onceKnown } from "../contract/thenable.js";

/** An item, and its place in the input, which breaks ties. */
export interface Ranked<T> {
  readonly item: T;
  readonly rank: number;
}

/** A binary min-heap. A change gives a promise if its order does, and must finish before the next. */
export interface Heap<T> {
  /** The root comes first. */
  readonly entries: Ranked<T>[];
  push(entry: Ranked<T>): Awaitable<void>;
  /** Puts `entry` in the place of the root, or just removes the root. */
  replace(entry?: Ranked<T>): Awaitable<void>;
  /** Empties the heap into an array, root first. */
  drain(): Awaitable<T[]>;
}

export function heapBy<T>(order: Order<T>): Heap<T> {
  const entries: Ranked<T>[] = [];

  const precedes = (i: number, j: number): Awaitable<boolean> =>
    i < entries.length &&
    onceKnown(
      order(entries[i].item, entries[j].item),
      (difference) => (difference || entries[i].rank - entries[j].rank) < 0,
    );

  /** If `child` precedes its parent, swaps the two, and goes on from the entry that has moved up or down. */
  const mend = (child: number, isRising: boolean): Awaitable<void> => {
    const parent = (child - 1) >> 1;
    return onceKnown(child > 0 && precedes(child, parent), (isWrong) => {
      if (!isWrong) return;
      [entries[child], entries[parent]] = [entries[parent], entries[child]];
      return isRising ? mend(parent, true) : sink(child);
    });
  };

  const sink = (at: number): Awaitable<void> =>
    onceKnown(precedes(2 * at + 2, 2 * at + 1), (isRight) =>
      mend(2 * at + (isRight ? 2 : 1), false),
    );

  const replace = (entry = entries.pop()!): Awaitable<void> => {
    if (entries.length > 0) entries[0] = entry;
    return sink(0);
  };

  return {
    entries,
    push: (entry) => mend(entries.push(entry) - 1, true),
    replace,
    drain: () =>
      mapInTurn([...entries], () => {
        const { item } = entries[0];
        return onceKnown(replace(), () => item);
      }),
  };
}
