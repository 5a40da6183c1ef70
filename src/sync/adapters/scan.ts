import { checkFunction } from "../../contract/checks.js";
import type { Held, Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.scan}.
 *
 * @example
 * ```ts
 * new ScanIter([1, 2], 0, add).collect(); // => [1, 3]
 * ```
 */
export class ScanIter<T, out A> extends Transform<T, A, A> {
  private total: A;
  private readonly fn: Held<[A, T], A>;

  constructor(source: Source<T>, initial: A, fn: (total: A, value: T) => A) {
    super("scan", source);
    this.total = initial;
    this.fn = checkFunction(this, "scan", "fn", fn);
  }

  /** @internal */
  override $ask(item: T): A {
    const { fn } = this;
    return fn(this.total, item);
  }

  /** @internal */
  $accept(_item: T, total: A): A {
    return (this.total = total);
  }
}
