import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { CallbackTransform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.dropWhile}.
 *
 * @example
 * ```ts
 * new DropWhileIter([1, 0, 2], Boolean).collect(); // => [0, 2]
 * ```
 */
export class DropWhileIter<out T> extends CallbackTransform<T, T, unknown> {
  private dropping = true;

  constructor(source: Source<T>, predicate: (value: T) => unknown) {
    super("dropWhile", source, "predicate", predicate);
  }

  /** @internal */
  override $ask(item: T): unknown {
    return this.dropping && super.$ask(item);
  }

  /** @internal */
  $accept(item: T, holds: unknown): T | Skip {
    this.dropping = Boolean(holds);
    return holds ? SKIP : item;
  }
}
