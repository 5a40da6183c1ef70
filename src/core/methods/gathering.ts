import { collect } from "../../consumers/gather.js";
import { Protocol } from "../protocol.js";

/** The consumers of `Iter` that gather items into a collection. */
export abstract class Gathering<out T> extends Protocol<T> {
  /**
   * Gathers the items into an array. Never returns on endless input.
   *
   * @example
   * ```ts
   * range(3).collect(); // => [0, 1, 2]
   * ```
   */
  collect(): T[] {
    return collect(this);
  }
}
