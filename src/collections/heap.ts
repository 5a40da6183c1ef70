import type { Awaitable } from "../contract/async-types.js";
import { mapInTurn, onceKnown } from "../contract/thenable.js";
import type { Held } from "../contract/types.js";

/** An item, and its place in the input, which breaks ties. */
export interface Ranked<T> {
  item: T;
  readonly rank: number;
}

/** A binary min-heap. A change gives a promise if `order` does, and must finish before the next. */
export class Heap<T> {
  readonly entries: Ranked<T>[] = [];

  constructor(private readonly order: Held<[T, T], Awaitable<number>>) {}

  push(entry: Ranked<T>): Awaitable<void> {
    return this.rise(this.entries.push(entry) - 1);
  }

  /** Removes the root. */
  pop(): Awaitable<void> {
    const last = this.entries.pop()!;
    if (this.entries.length > 0) this.entries[0] = last;
    return this.sink(0);
  }

  /** Moves the entry at `at` down to its place, as is needed after its item has changed. */
  sink(at: number): Awaitable<void> {
    const left = 2 * at + 1;
    if (left >= this.entries.length) return;
    return onceKnown(left + 1 < this.entries.length && this.precedes(left + 1, left), (right) => {
      const child = left + Number(right);
      return onceKnown(this.swapIfPrecedes(child, at), (moved) =>
        moved ? this.sink(child) : undefined,
      );
    });
  }

  /** Empties the heap into an array, root first. */
  drain(): Awaitable<T[]> {
    return mapInTurn([...this.entries], () => {
      const { item } = this.entries[0];
      return onceKnown(this.pop(), () => item);
    });
  }

  private rise(at: number): Awaitable<void> {
    const parent = (at - 1) >> 1;
    return onceKnown(at > 0 && this.swapIfPrecedes(at, parent), (moved) =>
      moved ? this.rise(parent) : undefined,
    );
  }

  private swapIfPrecedes(a: number, b: number): Awaitable<boolean> {
    const { entries } = this;
    return onceKnown(this.precedes(a, b), (precedes) => {
      if (precedes) [entries[a], entries[b]] = [entries[b], entries[a]];
      return precedes;
    });
  }

  private precedes(i: number, j: number): Awaitable<boolean> {
    const { order } = this;
    const [a, b] = [this.entries[i], this.entries[j]];
    return onceKnown(order(a.item, b.item), (difference) => (difference || a.rank - b.rank) < 0);
  }
}
