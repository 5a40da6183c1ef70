import type { Source } from "../../contract/types.js";
import { CallbackTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.tap}.
 *
 * @example
 * ```ts
 * new TapIter([1], String).collect(); // => [1]
 * ```
 */
export class TapIter<out T> extends CallbackTransform<T, T, unknown> {
  constructor(source: Source<T>, fn: (value: T) => unknown) {
    super("tap", source, "fn", fn);
  }

  /** @internal */
  $accept(item: T): T {
    return item;
  }
}
