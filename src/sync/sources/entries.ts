import { checkObject, type Owner, refuse } from "../../contract/checks.js";
import { hasMethod } from "../../contract/foreign.js";
import { invalid } from "../../values/invalid.js";
import type { Iter } from "../core/iter.js";
import { adopt } from "./from.js";

/** The keys of a record, as `Object.keys` spells them. */
type KeyOf<R> = `${Extract<keyof R, string | number>}`;
type ValueOf<R> = R[Extract<keyof R, string | number>];

/** A collection with a view of its own, such as an array or a `Set`. */
type Viewable<Method extends string, T> = Iterable<unknown> & Record<Method, () => Iterable<T>>;

/** Whether the own fields of `value` are sure not to be what it holds. A record may have a `next` or a `then`. */
function isNoRecord(value: object): boolean {
  return (
    (hasMethod(value, "next") && Symbol.iterator in value) ||
    (hasMethod(value, "then") && !Object.hasOwn(value, "then")) ||
    Symbol.asyncIterator in value
  );
}

function view(method: "entries" | "keys" | "values", from: object): Iter<unknown> {
  checkObject(undefined, method, "from", from);
  const map = from as Map<unknown, unknown>;
  const isMap = Symbol.iterator in map && typeof map[method] === "function";
  if (!isMap && isNoRecord(map)) {
    const advice = "await a promise, and read an iterator with from or fromAsync";
    const error = invalid(TypeError, method, "from", `a record or a collection (${advice})`, from);
    refuse(hasMethod(from, "$fail") ? (from as Owner) : undefined, error);
  }
  return adopt<unknown>(method, {
    [Symbol.iterator]: () => (isMap ? map[method]() : Object[method](from).values()),
  });
}

/**
 * The `[key, value]` pairs of a `Map`, an array or a `Set`, or of a record's own enumerable string keys. A record is
 * copied at the first pull.
 *
 * @example
 * ```ts
 * entries({ a: 1 }).collect(); // => [["a", 1]]
 * ```
 */
export function entries<K, V>(from: ReadonlyMap<K, V>): Iter<[K, V]>;
export function entries<E>(from: Viewable<"entries", E>): Iter<E>;
export function entries<R extends object>(from: R): Iter<[KeyOf<R>, ValueOf<R>]>;
export function entries(from: object): Iter<unknown> {
  return view("entries", from);
}

/**
 * The keys of a `Map`, an array or a `Set`, or a record's own enumerable string keys, which are copied at the first
 * pull.
 *
 * @example
 * ```ts
 * keys(new Map([["a", 1]])).collect(); // => ["a"]
 * ```
 */
export function keys<K>(from: ReadonlyMap<K, unknown>): Iter<K>;
export function keys<K>(from: Viewable<"keys", K>): Iter<K>;
export function keys<R extends object>(from: R): Iter<KeyOf<R>>;
export function keys(from: object): Iter<unknown> {
  return view("keys", from);
}

/**
 * The values of a `Map`, an array or a `Set`, or those of a record, which are copied at the first pull.
 *
 * @example
 * ```ts
 * values({ a: 1, b: 2 }).collect(); // => [1, 2]
 * ```
 */
export function values<V>(from: ReadonlyMap<unknown, V>): Iter<V>;
export function values<V>(from: Viewable<"values", V>): Iter<V>;
export function values<R extends object>(from: R): Iter<ValueOf<R>>;
export function values(from: object): Iter<unknown> {
  return view("values", from);
}
