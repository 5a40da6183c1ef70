// The root entry comes first: it is the way into the import cycle around `Iter`.
import "../index.js";

export type { FileLike } from "./file.js";
export { readBytes, type ReadBytesOptions, readLines } from "./read.js";
export { type DirEntry, walkDir, type WalkOptions } from "./walk-dir.js";
