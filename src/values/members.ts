import { invalid } from "./invalid.js";

// Lets `Option.all` and `Result.all` treat a list and a record alike.

const isIterable = (group: object): boolean => Symbol.iterator in Object(group);

const keysOf = (record: object): PropertyKey[] => Reflect.ownKeys({ ...record });

/** The items of an iterable, or the values of a record. */
export function membersOf<T>(method: string, group: object): Iterable<T> {
  if (isIterable(group)) return group as Iterable<T>;
  // A promise or an async iterator would pass for a record with no members.
  const isRecord =
    typeof group === "object" &&
    group !== null &&
    !("then" in group && typeof group.then === "function") &&
    !(Symbol.asyncIterator in group);
  if (isRecord) return keysOf(group).map((key) => Reflect.get(group, key));
  throw invalid(TypeError, method, "its argument", "an iterable or a record", group);
}

/** `values`, as an array or under the keys of `group`. */
export function shapedLike(group: object, values: unknown[]): never {
  if (isIterable(group)) return values as never;
  return Object.fromEntries(keysOf(group).map((key, i) => [key, values[i]])) as never;
}
