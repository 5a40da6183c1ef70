import { checkNumber, type Owner, SIZE } from "../../contract/checks.js";
import { type End, END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

/** Neighbouring items that are being gathered into an array. */
export class Batch<T> {
  items: T[] = [];

  /** Gives the items and starts afresh, or gives `END` if there are none. */
  readonly flush = (): T[] | End => {
    const { items } = this;
    if (items.length === 0) return END;
    this.items = [];
    return items;
  };
}

export function chunksRule<T>(owner: Owner, size: number, batch = new Batch<T>()): Rule<T, T[]> {
  checkNumber(owner, "chunks", "size", size, SIZE);
  const { flush } = batch;
  return { accept: (item) => (batch.items.push(item) < size ? SKIP : flush()), flush };
}

/**
 * The iterator of {@link Iter.chunks}.
 *
 * @example
 * ```ts
 * new ChunksIter([1, 2, 3], 2).collect(); // => [[1, 2], [3]]
 * ```
 */
export class ChunksIter<out T> extends Transform<T, T[]> {
  constructor(source: Source<T>, size: number) {
    super("chunks", source);
    this.$rule = chunksRule(this, size);
  }
}
