import { Queue } from "../../collections/queue.js";
import { checkNumber, SIZE } from "../../contract/checks.js";
import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.windows}.
 *
 * @example
 * ```ts
 * new WindowsIter([1, 2, 3], 2).collect(); // => [[1, 2], [2, 3]]
 * ```
 */
export class WindowsIter<out T> extends Transform<T, T[]> {
  private readonly window = new Queue<T>();
  private readonly size: number;

  constructor(source: Source<T>, size: number) {
    super("windows", source);
    this.size = checkNumber(this, "windows", "size", size, SIZE);
  }

  /** @internal */
  $accept(item: T): T[] | Skip {
    if (this.window.size === this.size) this.window.shift();
    this.window.push(item);
    return this.window.size < this.size ? SKIP : this.window.toArray();
  }
}
