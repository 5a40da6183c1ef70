import { checkTest } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { END, SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";

export function splitOnRule<T>(owner: Owner, predicate: (value: T) => unknown): Rule<T, T[]> {
  let group: T[] = [];
  let isFlushed = false;
  const cut = (): T[] => {
    const finished = group;
    group = [];
    return finished;
  };
  return {
    ask: checkTest(owner, "splitOn", predicate),
    accept(item, separates) {
      if (holds("splitOn", separates)) return cut();
      group.push(item);
      return SKIP;
    },
    flush() {
      if (isFlushed && group.length === 0) return END;
      isFlushed = true;
      return cut();
    },
  };
}

/**
 * The iterator of {@link Iter.splitOn}.
 *
 * @example
 * ```ts
 * new SplitOnIter([1, 0, 2], isZero).collect(); // => [[1], [2]]
 * ```
 */
export class SplitOnIter<out T> extends Transform<T, T[]> {
  constructor(source: Source<T>, predicate: (value: T) => Verdict) {
    super("splitOn", source);
    this.$rule = splitOnRule(this, predicate);
  }
}
