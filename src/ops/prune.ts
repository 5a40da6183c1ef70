import { invalid } from "../values/invalid.js";
import { define, isContainer, isIndex, parsePath } from "./path.js";

/** `T` with any of its properties missing, at any depth. */
type Pruned<T> = T extends readonly (infer Element)[]
  ? Pruned<Element>[]
  : T extends object
    ? { [K in keyof T]?: Pruned<T[K]> }
    : T;

const GONE = Symbol("gone");

/** Paths, by their keys. Several paths that start alike share their start. */
class Paths {
  /** Whether a path ends here. */
  isEnd = false;
  readonly below = new Map<string, Paths>();
  /** Whether a key below is no index, and so is meant for each element of an array. */
  fansOut = false;

  add(keys: string[]): void {
    keys.reduce<Paths>((paths, key) => paths.enter(key), this).isEnd = true;
  }

  private enter(key: string): Paths {
    this.fansOut ||= !isIndex(key);
    if (!this.below.has(key)) this.below.set(key, new Paths());
    return this.below.get(key)!;
  }
}

const under = (all: Paths[], key: string): Paths[] =>
  all.flatMap(({ below }) => below.get(key) ?? []);

/**
 * The part of `value` that `paths` lead to, or `GONE` if they cannot enter it. `fanned` have come through
 * an array, which has used up their indexes.
 */
function keep(
  value: unknown,
  paths: Paths[],
  fanned: Paths[] = [],
  ancestors: unknown[] = [],
): unknown {
  if (paths.some(({ isEnd }) => isEnd)) return value;
  const all = [...paths, ...fanned];
  if (all.length === 0 || !isContainer(value)) return GONE;

  if (Array.isArray(value)) {
    if (ancestors.includes(value)) throw new TypeError("prune: an array contains itself (a cycle)");
    const forEach = all.filter(({ fansOut }) => fansOut);
    return value
      .map((element, i) => keep(element, under(paths, String(i)), forEach, [...ancestors, value]))
      .filter((kept) => kept !== GONE);
  }
  const copy = {};
  for (const key of Object.keys(value)) {
    const wanted = under(isIndex(key) ? paths : all, key);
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
  const tree = new Paths();
  for (const path of paths) tree.add(parsePath("prune", path));
  const kept = paths.length > 0 ? keep(root, [tree]) : GONE;
  return (kept !== GONE ? kept : Array.isArray(root) ? [] : {}) as Pruned<T>;
}
