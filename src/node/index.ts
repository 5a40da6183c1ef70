// The entry `nextiter/node`.
export type { FileLike } from "./file.js";
export { readBytes, type ReadBytesOptions, readLines } from "./read.js";
export { type DirEntry, walkDir, type WalkOptions } from "./walk-dir.js";
export { readBytesAsync, readLinesAsync } from "./read-async.js";
export { type WriteOptions, writeTo } from "./write-to.js";
export type { RangeOptions } from "./range.js";
export { openFile, openFileAsync } from "./open-file.js";
export { readLinesBackward } from "./read-backward.js";
export { followLines, type FollowOptions } from "./follow.js";
