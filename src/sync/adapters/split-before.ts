import { checkTest } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";
import { Batch } from "./chunks.js";

export function splitBeforeRule<T>(owner: Owner, predicate: (value: T) => unknown): Rule<T, T[]> {
  const group = new Batch<T>();
  return {
    ask: checkTest(owner, "splitBefore", predicate),
    accept(item, starts) {
      const finished = holds("splitBefore", starts) ? group.flush() : END;
      group.items.push(item);
      return finished === END ? SKIP : finished;
    },
    flush: group.flush,
  };
}

/**
 * The iterator of {@link Iter.splitBefore}.
 *
 * @example
 * ```ts
 * new SplitBeforeIter([1, 0], isZero).collect(); // => [[1], [0]]
 * ```
 */
export class SplitBeforeIter<out T> extends Transform<T, T[]> {
  constructor(source: Source<T>, predicate: (value: T) => Verdict) {
    super("splitBefore", source);
    this.$rule = splitBeforeRule(this, predicate);
  }
}
