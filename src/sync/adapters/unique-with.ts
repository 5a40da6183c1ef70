import { checkFunction } from "../../contract/checks.js";
import { SKIP, type Skip } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import type { Held, Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.uniqueWith}.
 *
 * @example
 * ```ts
 * new UniqueWithIter([1, 1], Object.is).collect(); // => [1]
 * ```
 */
export class UniqueWithIter<out T> extends Transform<T, T> {
  private readonly kept: T[] = [];
  private readonly equal: Held<[T, T], unknown>;

  constructor(source: Source<T>, equal: (a: T, b: T) => unknown) {
    super("uniqueWith", source);
    this.equal = checkFunction(this, "uniqueWith", "equal", equal);
  }

  /** @internal */
  override $ask(item: T, from = 0): unknown {
    const { equal, kept } = this;
    for (let i = from; i < kept.length; i++) {
      const same = equal(kept[i], item);
      if (isThenable(same)) return same.then((late) => late || this.$ask(item, i + 1));
      if (same) return true;
    }
    return false;
  }

  /** @internal */
  $accept(item: T, repeated: unknown): T | Skip {
    if (repeated) return SKIP;
    this.kept.push(item);
    return item;
  }
}
