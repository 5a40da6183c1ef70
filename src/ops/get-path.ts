import { type Iter, of } from "../sync/index.js";
import { fansOut, isContainer, parsePath } from "./path.js";

/** The elements of nested arrays, in order. */
function* elements(array: unknown[], ancestors = new Set<unknown>()): Generator<unknown> {
  if (ancestors.has(array)) throw new TypeError("getPath: an array contains itself (a cycle)");
  ancestors.add(array);
  for (const element of array) {
    if (Array.isArray(element)) yield* elements(element, ancestors);
    else yield element;
  }
  ancestors.delete(array);
}

/**
 * Every value at a dotted `path`. A key that meets an array is looked up in each element, unless it
 * is an index. Missing keys are skipped, and only own properties count. Quote a key that has dots:
 * `a."b.c"`.
 *
 * @example
 * ```ts
 * const shop = { orders: [{ id: 1 }, {}, { id: 2 }] };
 * getPath(shop, "orders.id").collect(); // => [1, 2]
 * ```
 */
export function getPath(root: unknown, path: string): Iter<unknown> {
  let found: Iter<unknown> = of(root);
  for (const key of parsePath("getPath", path)) {
    found = found
      .flatMap((value) => (fansOut(value, key) ? elements(value) : [value]))
      .flatMap((value) => (isContainer(value) && Object.hasOwn(value, key) ? [value[key]] : []));
  }
  return found;
}
