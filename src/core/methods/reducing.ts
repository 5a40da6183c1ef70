import { fold, forEach } from "../../consumers/reduce.js";
import { Gathering } from "./gathering.js";

/** The consumers of `Iter` that reduce items to one value. */
export abstract class Reducing<out T> extends Gathering<T> {
  /**
   * Combines the items into one value, starting from `initial`. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(1, 2, 3).fold(10, (total, n) => total + n); // => 16
   * ```
   */
  fold<A>(initial: A, fn: (total: A, value: T) => A): A {
    return fold(this, initial, fn);
  }

  /**
   * Calls `fn` with each item. Never returns on endless input.
   *
   * @example
   * ```ts
   * const seen: string[] = [];
   * of("a", "b").forEach((letter, i) => seen.push(letter + i));
   * seen; // => ["a0", "b1"]
   * ```
   */
  forEach(fn: (value: T, index: number) => unknown): void {
    forEach(this, fn);
  }
}
