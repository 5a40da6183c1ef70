// This barrel comes first: it is the way into the import cycle around `Iter`.
export * from "./adapters/index.js";

export * from "./values/index.js";
export { Iter } from "./core/iter.js";
export type { Iterator, Source } from "./core/types.js";

export { count, CountIter, range, RangeIter } from "./sources/count.js";
export { from } from "./sources/from.js";
export { exhausted, lift, LiftIter, of } from "./sources/lift.js";
export { repeat, RepeatIter } from "./sources/repeat.js";
export { chain } from "./adapters/chain.js";
export { zip } from "./adapters/zip.js";

export type { NativeIterator } from "./bridges/native.js";
export { fromPush, FromPushIter, type FromPushOptions } from "./bridges/push.js";
export { resource, type ResourceSpec } from "./bridges/resource.js";
export type { Push } from "./bridges/to-push.js";

export { chars, CharsIter } from "./cursors/chars.js";
export type { Location } from "./cursors/locator.js";
export type { SeekableOptions } from "./cursors/seekable.js";
export { SeekError } from "./cursors/seeking.js";
