import type { End } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Adapter } from "../core/adapter.js";

/**
 * The iterator of {@link Iter.byRef}.
 *
 * @example
 * ```ts
 * new ByRefIter(of(1)).collect(); // => [1]
 * ```
 */
export class ByRefIter<out T> extends Adapter<T, T> {
  constructor(lender: Source<T>) {
    super("byRef", lender);
  }

  // As if the lender were stepped by hand: it still closes when it ends or throws.
  /** @internal */
  $step(): T | End {
    return this.source.$next(this, "ended");
  }

  /** @internal */
  override $cleanUp(): void {}
}
