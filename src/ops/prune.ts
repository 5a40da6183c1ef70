import { invalid } from "../values/invalid.js";
import { define, fansOut, isContainer, parsePath } from "./path.js";

/** `T` with any of its properties missing, at any depth. */
type Pruned<T> = T extends readonly (infer Element)[]
  ? Pruned<Element>[]
  : T extends object
    ? { [K in keyof T]?: Pruned<T[K]> }
    : T;

const GONE = Symbol("gone");

/** The part of `value` that `paths` lead to, or `GONE` if they cannot enter it. */
function keep(value: unknown, paths: string[][], ancestors: unknown[] = []): unknown {
  if (paths.some((keys) => keys.length === 0)) return value;
  if (paths.length === 0 || !isContainer(value)) return GONE;
  const below = (key: string): string[][] =>
    paths.filter(([first]) => first === key).map((keys) => keys.slice(1));

  if (Array.isArray(value)) {
    if (ancestors.includes(value)) throw new TypeError("prune: an array contains itself (a cycle)");
    const forAll = paths.filter(([first]) => fansOut(value, first));
    return value
      .map((element, i) => keep(element, [...forAll, ...below(String(i))], [...ancestors, value]))
      .filter((kept) => kept !== GONE);
  }
  const copy = {};
  for (const key of Object.keys(value)) {
    const wanted = below(key);
    const kept = wanted.length > 0 ? keep(value[key], wanted) : GONE;
    if (kept !== GONE) define(copy, key, kept);
  }
  return copy;
}

/**
 * A copy of `root` with only what the dotted `paths` lead to; those values are shared, not copied.
 * Paths fan out through arrays as in {@link getPath}, and elements that no path enters are left
 * out.
 *
 * @example
 * ```ts
 * prune({ id: 1, tags: [{ name: "a", n: 2 }] }, ["tags.name"]); // => { tags: [{ name: "a" }] }
 * ```
 */
export function prune<T extends object>(root: T, paths: readonly string[]): Pruned<T> {
  if (!isContainer(root)) throw invalid(TypeError, "prune", "root", "an object", root);
  if (!Array.isArray(paths)) throw invalid(TypeError, "prune", "paths", "an array", paths);
  const kept = keep(
    root,
    paths.map((path) => parsePath("prune", path)),
  );
  return (kept !== GONE ? kept : Array.isArray(root) ? [] : {}) as Pruned<T>;
}
