import { search } from "../../consumers/search.js";
import type { Option } from "../../values/index.js";
import { Reducing } from "./reducing.js";

/** The consumers of `Iter` that pick an item, and give `None` if there is none. */
export abstract class Searching<out T> extends Reducing<T> {
  /**
   * The first item that satisfies `predicate`. A type guard narrows it. Closes the iterator; to
   * read on afterwards, call it on {@link Iter.byRef}. Never returns on endless input with no match.
   *
   * @example
   * ```ts
   * count().find((n) => n * n > 50); // => Some(8)
   * ```
   */
  find<S extends T>(predicate: (value: T, index: number) => value is S): Option<S>;
  find(predicate: (value: T, index: number) => unknown): Option<T>;
  find(predicate: (value: T, index: number) => unknown): Option<T> {
    return search(this, "find", predicate, "first").map((match) => match.item);
  }
}
