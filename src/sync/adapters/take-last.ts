import { Queue } from "../../collections/queue.js";
import { checkNumber, LIMIT } from "../../contract/checks.js";
import { END, type End, SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.takeLast}.
 *
 * @example
 * ```ts
 * new TakeLastIter([1, 2], 1).collect(); // => [2]
 * ```
 */
export class TakeLastIter<out T> extends Transform<T, T> {
  private readonly held = new Queue<T>();
  private readonly most: number;

  constructor(source: Source<T>, count: number) {
    super("takeLast", source);
    this.most = checkNumber(this, "takeLast", "count", count, LIMIT);
  }

  /** @internal */
  $accept(item: T): Skip {
    this.held.push(item);
    if (this.held.size > this.most) this.held.shift();
    return SKIP;
  }

  /** @internal */
  override $flush(): T | End {
    return this.held.size > 0 ? this.held.shift() : END;
  }
}
