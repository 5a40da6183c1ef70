import { checkNumber, type Owner, SIZE } from "../../contract/checks.js";
import { quietly, throwEarlier } from "../../contract/closing.js";
import { type End, END, type Sink, SKIP } from "../../contract/signals.js";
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
  private readonly batch = new Batch<T>();
  /** The source's error, while the chunk before it is being used. */
  private earlier: [error: unknown] | undefined = undefined;

  constructor(source: Source<T>, size: number) {
    super("chunks", source);
    this.$rule = chunksRule(this, size, this.batch);
  }

  /** @internal */
  override $step(): T[] | End {
    const { earlier } = this;
    this.earlier = undefined;
    if (earlier) throw earlier[0];
    try {
      return super.$step();
    } catch (error) {
      return this.putOff(error);
    }
  }

  /** @internal */
  override $drive(sink: Sink<T[]>): boolean {
    if (this.earlier && !this.$closed) this.$step();
    try {
      return super.$drive(sink);
    } catch (error) {
      return sink(this.putOff(error)) && this.$drive(sink);
    }
  }

  /** @internal */
  override $cleanUp(): void {
    this.batch.flush();
    super.$cleanUp();
    if (this.earlier) throwEarlier(this.earlier[0]);
  }

  /** Gives the unfinished chunk, or throws `error` if there is none, as there never is when a later stage has thrown. */
  private putOff(error: unknown): T[] {
    const unfinished = this.batch.flush();
    if (unfinished === END) throw error;
    this.earlier = [error];
    quietly(() => this.source.$close());
    return unfinished;
  }
}
