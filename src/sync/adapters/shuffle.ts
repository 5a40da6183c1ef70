import { randomBelow } from "../../collections/random.js";
import { checkFunction, type Owner } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { Reorderer, type ReorderRule } from "./reorder.js";

/** The Fisher–Yates shuffle, in which every order is equally likely. */
export function shuffleRule<T>(owner: Owner, random: () => number = Math.random): ReorderRule<T> {
  checkFunction(owner, "shuffle", "random", random);
  return (items) => {
    for (let last = items.length - 1; last > 0; last--) {
      const chosen = randomBelow("shuffle", last + 1, random);
      [items[last], items[chosen]] = [items[chosen], items[last]];
    }
    return items;
  };
}

/**
 * The iterator of {@link Iter.shuffle}.
 *
 * @example
 * ```ts
 * new ShuffleIter([1, 2], () => 0.5).collect(); // => [2, 1]
 * ```
 */
export class ShuffleIter<out T> extends Reorderer<T> {
  constructor(source: Source<T>, random?: () => number) {
    super("shuffle", source);
    this.$rule = shuffleRule(this, random);
  }
}
