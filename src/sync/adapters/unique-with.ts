import { checkEquality } from "../../contract/callbacks.js";
import type { Owner } from "../../contract/checks.js";
import { SKIP } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import type { Source } from "../../contract/types.js";
import { holds, type Verdict } from "../../values/answers.js";
import { type Rule, Transform } from "../core/transform.js";

export function uniqueWithRule<T>(owner: Owner, equal: (a: T, b: T) => unknown): Rule<T, T> {
  const isSame = checkEquality(owner, "uniqueWith", equal);
  const kept: T[] = [];
  const isRepeated = (item: T, from = 0): unknown => {
    for (let i = from; i < kept.length; i++) {
      const same = isSame(kept[i], item);
      if (owner?.$awaiting && isThenable(same))
        return same.then((late) => holds("uniqueWith", late) || isRepeated(item, i + 1));
      if (holds("uniqueWith", same)) return true;
    }
    return false;
  };
  return {
    ask: isRepeated,
    accept(item, repeated) {
      if (repeated) return SKIP;
      kept.push(item);
      return item;
    },
  };
}

/**
 * The iterator of {@link Iter.uniqueWith}.
 *
 * @example
 * ```ts
 * new UniqueWithIter([1, 1], Object.is).collect(); // => [1]
 * ```
 */
export class UniqueWithIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, equal: (a: T, b: T) => Verdict) {
    super("uniqueWith", source);
    this.$rule = uniqueWithRule(this, equal);
  }
}
