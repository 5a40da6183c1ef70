import { end, find } from "../../sync/index.js";
import type { Option } from "../../values/index.js";
import { consumeAsync } from "../consumers/consume.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The consumers of `AsyncIter` that pick an item, and give `None` if there is none. */
export abstract class AsyncSearching<out T> extends AsyncProtocol<T> {
  /**
   * The first item that satisfies `predicate`. A type guard narrows it. Never resolves on endless
   * input with no match.
   *
   * @example
   * ```ts
   * await fromAsync(count()).find(async (n) => n > 2); // => Some(3)
   * ```
   */
  find<S extends T>(predicate: (value: T, index: number) => value is S): Promise<Option<S>>;
  find(predicate: (value: T, index: number) => unknown): Promise<Option<T>>;
  find(predicate: (value: T, index: number) => unknown): Promise<Option<T>> {
    return consumeAsync(this, () => find(this, "first", predicate));
  }

  /**
   * The first item. Unlike `next()`, it then closes the iterator.
   *
   * @example
   * ```ts
   * await fromAsync(count(5)).first(); // => Some(5)
   * ```
   */
  first(): Promise<Option<T>> {
    return consumeAsync(this, () => end<T>("first"));
  }

  /**
   * The last item. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync(range(5)).last(); // => Some(4)
   * ```
   */
  last(): Promise<Option<T>> {
    return consumeAsync(this, () => end<T>("last"));
  }
}
