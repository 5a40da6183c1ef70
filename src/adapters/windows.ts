import { checkNumber, SIZE } from "../core/checks.js";
import { Queue } from "../core/queue.js";
import { SKIP, type Skip } from "../core/signals.js";
import { Transform } from "../core/transform.js";
import type { Source } from "../core/types.js";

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
