import { randomBelow } from "../../collections/random.js";
import { checkFunction } from "../../contract/checks.js";
import type { Source } from "../../contract/types.js";
import { Reorderer } from "./reorder.js";

/**
 * The iterator of {@link Iter.shuffle}.
 *
 * @example
 * ```ts
 * new ShuffleIter([1, 2], () => 0.5).collect(); // => [2, 1]
 * ```
 */
export class ShuffleIter<out T> extends Reorderer<T> {
  private readonly random: () => number;

  constructor(source: Source<T>, random: () => number = Math.random) {
    super("shuffle", source);
    this.random = checkFunction(this, "shuffle", "random", random);
  }

  // Fisher–Yates: every order is equally likely.
  /** @internal */
  $stack(items: T[]): T[] {
    for (let last = items.length - 1; last > 0; last--) {
      const chosen = randomBelow("shuffle", last + 1, this.random);
      [items[last], items[chosen]] = [items[chosen], items[last]];
    }
    return items;
  }
}
