// The floors of src/, as docs/architecture.md draws them. The build and eslint both follow this.
import { join, relative, sep } from "node:path";

export const SRC = join(import.meta.dirname, "../src");

/** Lowest first. Whatever else is in src/ is an entry, and stands on top. */
export const FLOORS = ["values", "contract", "collections", "text", "sync", "parse", "async"];

/** The floors that hold an import cycle, and so are entered only through their index.ts. */
export const WITH_DOORS = ["sync", "async"];

/** Where in the plan a file is. */
export function place(file) {
  const [folder, ...rest] = relative(SRC, file)
    .replace(/\.[jt]s$/, "")
    .split(sep);
  const isRoot = rest.length === 0;
  const isEntry = isRoot || !FLOORS.includes(folder);
  const floor = isEntry ? FLOORS.length : FLOORS.indexOf(folder);
  return { folder, floor, isRoot, isEntry, room: rest[0], path: rest.join("/") };
}
