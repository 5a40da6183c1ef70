import { Err, Ok, Result } from "../values/index.js";
import { describe } from "../values/invalid.js";
import { type Container, define, fansOut, isContainer, parsePath } from "./path.js";

/** One property to set. */
type Write = [target: Container, key: string, value: unknown];

/** The own property `key`, or else a getter or setter that a class provides, such as a URL's. */
function propertyOf(target: object, key: string): PropertyDescriptor | undefined {
  const own = Object.getOwnPropertyDescriptor(target, key);
  if (own || key === "__proto__") return own;
  const parent: object | null = Object.getPrototypeOf(target);
  const inherited = parent ? propertyOf(parent, key) : undefined;
  return inherited?.get || inherited?.set ? inherited : undefined;
}

function isWritable(target: Container, key: string): boolean {
  const property = propertyOf(target, key);
  if (property) return property.writable === true || property.set !== undefined;
  // A typed array has no place past its end.
  return Object.isExtensible(target) && !(ArrayBuffer.isView(target) && /^\d+$/.test(key));
}

/** The writes that put `value` at `keys` under `target`, or why that cannot be done. */
function plan(
  target: unknown,
  keys: string[],
  value: unknown,
  ancestors: unknown[] = [],
): Result<Write[], string> {
  const [key, ...rest] = keys;
  if (!isContainer(target)) return Err(`${describe(target)} cannot hold ${describe(key)}`);
  if (fansOut(target, key)) {
    if (ancestors.includes(target)) return Err("an array contains itself");
    const plans = target.flatMap((element) => plan(element, keys, value, [...ancestors, target]));
    return Result.all(plans).map((writes) => writes.flat());
  }
  const existing = propertyOf(target, key) ? target[key] : undefined;
  if (rest.length > 0 && existing != null) return plan(existing, rest, value);
  if (!isWritable(target, key)) return Err(`${describe(key)} is read-only`);
  return Ok([[target, key, rest.reduceRight((inner, outer) => ({ [outer]: inner }), value)]]);
}

/**
 * Sets `value` at a dotted `path` inside `root`, in place, and gives `Ok(root)`. It makes the
 * objects that are missing on the way, and fans out through arrays as {@link getPath} does. If a
 * primitive or a read-only property is in the way, it gives an `Err` and changes nothing.
 * `__proto__`, `constructor` and `prototype` are plain own keys. Getters and setters run, inherited
 * ones too, and a throw from one reaches you.
 *
 * @example
 * ```ts
 * setPath({ a: {} }, "a.b.c", 1); // => Ok({ a: { b: { c: 1 } } })
 * ```
 */
export function setPath<T>(root: T, path: string, value: unknown): Result<T, TypeError> {
  const writes = plan(root, parsePath("setPath", path), value);
  if (writes.isErr()) return Err(new TypeError(`setPath: cannot set ${path}: ${writes.error}`));
  for (const [target, key, content] of writes.value) {
    if (propertyOf(target, key)) target[key] = content;
    else define(target, key, content);
  }
  return Ok(root);
}
