import { sameValueZero } from "../../collections/equality.js";
import { END, type End, SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { CallbackTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.chunkBy}.
 *
 * @example
 * ```ts
 * new ChunkByIter([1, 2], Boolean).collect(); // => [[true, [1, 2]]]
 * ```
 */
export class ChunkByIter<out T, out K> extends CallbackTransform<T, [K, T[]], K> {
  private group: [K, T[]] | undefined;

  constructor(source: Source<T>, key: (value: T) => K) {
    super("chunkBy", source, "key", key);
  }

  /** @internal */
  $accept(item: T, key: K): [K, T[]] | Skip {
    const { group } = this;
    if (group && sameValueZero(group[0], key)) {
      group[1].push(item);
      return SKIP;
    }
    this.group = [key, [item]];
    return group ?? SKIP;
  }

  /** @internal */
  override $flush(): [K, T[]] | End {
    const { group } = this;
    this.group = undefined;
    return group ?? END;
  }
}
