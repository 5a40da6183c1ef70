import { Queue } from "../../collections/queue.js";
import { checkNumber, LIMIT } from "../../contract/checks.js";
import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.dropLast}.
 *
 * @example
 * ```ts
 * new DropLastIter([1, 2], 1).collect(); // => [1]
 * ```
 */
export class DropLastIter<out T> extends Transform<T, T> {
  private readonly held = new Queue<T>();
  private readonly delay: number;

  constructor(source: Source<T>, count: number) {
    super("dropLast", source);
    this.delay = checkNumber(this, "dropLast", "count", count, LIMIT);
  }

  /** @internal */
  $accept(item: T): T | Skip {
    this.held.push(item);
    return this.held.size > this.delay ? this.held.shift() : SKIP;
  }
}
