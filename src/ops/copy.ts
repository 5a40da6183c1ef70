import { define, isContainer } from "./path.js";

/**
 * A copy one level deep of an array, `Map`, `Set`, `Date`, `RegExp`, error, binary data or other object,
 * which keeps its prototype but not its `#private` fields. A primitive or a function comes back as it is.
 *
 * @example
 * ```ts
 * const point = { x: 1 };
 * of(point).map(shallowCopy).includes(point); // => false
 * ```
 */
export function shallowCopy<T>(value: T): T {
  if (!isContainer(value)) return value;
  const copy = plainCopy(value);
  if (value instanceof Error) copyErrorFields(value, copy, (field) => field);
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}

function plainCopy(value: object): object {
  if (Array.isArray(value)) return value.slice();
  if (value instanceof Map) return new Map(value);
  if (value instanceof Set) return new Set(value);
  if (value instanceof DOMException) return new DOMException(value.message, value.name);
  if (value instanceof Error) return new Error();
  // A Buffer's own slice() would share its memory.
  if (ArrayBuffer.isView(value) && "length" in value) return Uint8Array.prototype.slice.call(value);
  const isOpaque = [Date, RegExp, ArrayBuffer, DataView].some((Kind) => value instanceof Kind);
  return isOpaque ? structuredClone(value) : { ...value };
}

/** An error's `message`, `stack` and `cause` are not enumerable, and `structuredClone` drops its `code`. */
function copyErrorFields(error: Error, copy: object, copyField: (field: unknown) => unknown): void {
  for (const key of Reflect.ownKeys(error)) {
    Object.defineProperty(copy, key, {
      value: copyField(Reflect.get(error, key)),
      enumerable: Object.prototype.propertyIsEnumerable.call(error, key),
      writable: true,
      configurable: true,
    });
  }
}

/**
 * What the value's own `clone()` gives if it has one, and else its `structuredClone`. Each object in that
 * keeps its prototype, so a `Buffer` or a `Some` stays one, but it does not keep its `#private` fields.
 *
 * @example
 * ```ts
 * const nested = { list: [1] };
 * deepCopy(nested).list === nested.list; // => false
 * ```
 */
export function deepCopy<T>(value: T): T {
  const cloneable = value as { clone?: () => T } | null | undefined;
  if (typeof cloneable?.clone === "function") return cloneable.clone();

  /** Each object, and its copy. A `Map` is read as it grows, so the walk takes no stack. */
  const copies = new Map<object, object>();
  const pair = (original: unknown, clone: unknown): unknown => {
    if (!isContainer(original) || !isContainer(clone)) return clone;
    // Node has no clone of a DOMException before version 22.
    const copy = original instanceof DOMException ? plainCopy(original) : clone;
    if (!copies.has(original)) copies.set(original, copy);
    return copies.get(original);
  };
  const result = pair(value, structuredClone(value));
  for (const [original, copy] of copies) {
    if (original instanceof Error) {
      const copyOf = (field: unknown): unknown =>
        isContainer(field) ? (copies.get(field) ?? pair(field, cloneIfAble(field))) : field;
      copyErrorFields(original, copy, copyOf);
    } else pairContents(original, copy, pair);
    Object.setPrototypeOf(copy, Object.getPrototypeOf(original));
  }
  return result as T;
}

/** An error may refer to what cannot be cloned, such as a socket. Its copy then refers to the same. */
function cloneIfAble(field: object): object {
  try {
    return structuredClone(field);
  } catch {
    return field;
  }
}

/** Calls `pair` with each value in `original`, and the one that stands for it in its clone. */
function pairContents(
  original: object,
  clone: object,
  pair: (a: unknown, b: unknown) => unknown,
): void {
  if (original === clone || ArrayBuffer.isView(clone)) return;
  if (clone instanceof Map || clone instanceof Set) {
    const clones = [...clone.entries()].flat();
    [...(original as typeof clone).entries()].flat().forEach((each, i) => pair(each, clones[i]));
    return;
  }
  for (const [key, each] of Object.entries(clone)) {
    const copy = pair(Object.getOwnPropertyDescriptor(original, key)?.value, each);
    if (copy !== each) define(clone, key, copy);
  }
}
