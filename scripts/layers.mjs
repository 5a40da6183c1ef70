// The layers of src/, as docs/architecture.md draws them. The build and eslint both follow this.
import { join, relative, sep } from "node:path";

export const SRC = join(import.meta.dirname, "../src");

/** Lowest first. Whatever else is in src/ is an entry, and stands on top. */
export const LAYERS = ["values", "contract", "collections", "text", "sync", "parse", "async"];

/** The layers that hold an import cycle, and so are entered only through their index.ts. */
export const INDEXED = ["sync", "async"];

/** The folders of parse/, lowest first. A file beside them is below them all. */
export const PARSE_FOLDERS = ["diagnostics", "buffer", "regex", "runs", "cursors", "json"];

/** Which layer a file is in. */
export function place(file) {
  const [folder, ...rest] = relative(SRC, file)
    .replace(/\.[jt]s$/, "")
    .split(sep);
  const isRoot = rest.length === 0;
  const isEntry = isRoot || !LAYERS.includes(folder);
  const layer = isEntry ? LAYERS.length : LAYERS.indexOf(folder);
  return { folder, layer, isRoot, isEntry, subfolder: rest[0], path: rest.join("/") };
}

/** It is ESM only, so the build copies it for CommonJS. */
export const DECODER = "@exodus/bytes/encoding-browser.js";

/** What may be imported from other packages, and by which folder. */
export const DEPENDENCIES = { [DECODER]: "text", "signal-exit": "node" };
