import { sameValueZero } from "../../collections/equality.js";
import { checkKey } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { type Rule, Transform } from "../core/transform.js";

export function chunkByRule<T, K>(owner: Owner, key: (value: T) => K): Rule<T, [K, T[]], K> {
  let group: [K, T[]] | undefined;
  return {
    ask: checkKey(owner, "chunkBy", key),
    accept(item, its) {
      const latest = group;
      if (latest && sameValueZero(latest[0], its)) {
        latest[1].push(item);
        return SKIP;
      }
      group = [its, [item]];
      return latest ?? SKIP;
    },
    flush() {
      const last = group;
      group = undefined;
      return last ?? END;
    },
  };
}

/**
 * The iterator of {@link Iter.chunkBy}.
 *
 * @example
 * ```ts
 * new ChunkByIter([1, 2], Boolean).collect(); // => [[true, [1, 2]]]
 * ```
 */
export class ChunkByIter<out T, out K> extends Transform<T, [K, T[]]> {
  constructor(source: Source<T>, key: (value: T) => K) {
    super("chunkBy", source);
    this.$rule = chunkByRule(this, key);
  }
}
