import { every, includes, some } from "../../sync/index.js";
import { consumeAsync } from "../consumers/consume.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The consumers of `AsyncIter` that answer a question. Each stops as soon as it knows. */
export abstract class AsyncDeciding<out T> extends AsyncProtocol<T> {
  /**
   * Whether some item equals `value`. Never resolves on endless input without it.
   *
   * @example
   * ```ts
   * await fromAsync([NaN]).includes(NaN); // => true
   * ```
   */
  includes(value: T): Promise<boolean> {
    return consumeAsync(this, () => includes(value));
  }

  /**
   * Whether some item satisfies `predicate`. Never resolves on endless input with no match.
   *
   * @example
   * ```ts
   * await fromAsync(count()).some(async (n) => n > 2); // => true
   * ```
   */
  some(predicate: (value: T, index: number) => unknown): Promise<boolean> {
    return consumeAsync(this, () => some(this, predicate));
  }

  /**
   * Whether every item satisfies `predicate`. Never resolves on endless input that does.
   *
   * @example
   * ```ts
   * await fromAsync(count()).every(async (n) => n < 2); // => false
   * ```
   */
  every(predicate: (value: T, index: number) => unknown): Promise<boolean> {
    return consumeAsync(this, () => every(this, predicate));
  }
}
