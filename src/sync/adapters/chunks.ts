import { checkNumber, SIZE } from "../../contract/checks.js";
import { END, type End, SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/** An adapter that gathers neighbours into arrays. The last one comes out when the source ends. */
export abstract class Batcher<T> extends Transform<T, T[]> {
  /** @internal */
  $batch: T[] = [];

  /** @internal */
  override $flush(): T[] | End {
    const batch = this.$batch;
    if (batch.length === 0) return END;
    this.$batch = [];
    return batch;
  }
}

/**
 * The iterator of {@link Iter.chunks}.
 *
 * @example
 * ```ts
 * new ChunksIter([1, 2, 3], 2).collect(); // => [[1, 2], [3]]
 * ```
 */
export class ChunksIter<out T> extends Batcher<T> {
  private readonly size: number;

  constructor(source: Source<T>, size: number) {
    super("chunks", source);
    this.size = checkNumber(this, "chunks", "size", size, SIZE);
  }

  /** @internal */
  $accept(item: T): T[] | Skip | End {
    return this.$batch.push(item) < this.size ? SKIP : this.$flush();
  }
}
