// This barrel comes first: it is the way into the import cycle around `Iter`.
export {
  AndThenIter,
  ByRefIter,
  CaughtIter,
  ChainIter,
  ChunkByIter,
  ChunksIter,
  CountedIter,
  CycleIter,
  DedupIter,
  DropIter,
  DropLastIter,
  DropWhileIter,
  EnumerateIter,
  ErrsIter,
  ExcludeIter,
  FilterIter,
  FilterMapIter,
  FilterOkIter,
  FlatMapIter,
  FlattenDeepIter,
  FlattenIter,
  InterleaveIter,
  InterleaveShortestIter,
  IntersectIter,
  IntersperseIter,
  MapErrIter,
  MapIter,
  MapOkIter,
  Memo,
  MergeSortedIter,
  OksIter,
  OrThrowIter,
  PeekableIter,
  ReverseIter,
  ScanIter,
  SeekableIter,
  ShuffleIter,
  SortedByIter,
  SortedIter,
  SplitBeforeIter,
  StepByIter,
  StopIter,
  SubtractIter,
  TakeIter,
  TakeWhileIter,
  TapIter,
  TeeIter,
  TryFilterIter,
  UniqueIter,
  UniqueWithIter,
  UntilErrIter,
  WindowsIter,
  WithSignalIter,
  ZipIter,
  ZipLongestIter,
  ZipStrictIter,
} from "./adapters/index.js";

export * from "./values/index.js";
export { Iter } from "./core/iter.js";
export type { Ordered } from "./core/order.js";
export type { Iterator, Source } from "./core/types.js";

export { count, CountIter, range, RangeIter } from "./sources/count.js";
export { entries, keys, values } from "./sources/entries.js";
export { fromFn, FromFnIter, repeatWith, successors } from "./sources/from-fn.js";
export { from } from "./sources/from.js";
export { exhausted, lift, LiftIter, of } from "./sources/lift.js";
export { repeat, RepeatIter } from "./sources/repeat.js";
export { chain } from "./adapters/chain.js";
export { interleave, interleaveShortest } from "./adapters/interleave.js";
export { mergeSorted } from "./adapters/merge-sorted.js";
export { zip } from "./adapters/zip.js";
export { zipLongest } from "./adapters/zip-longest.js";
export { zipStrict } from "./adapters/zip-strict.js";

export type { NativeIterator } from "./bridges/native.js";
export { fromPush, FromPushIter, type FromPushOptions } from "./bridges/push.js";
export { resource, type ResourceSpec } from "./bridges/resource.js";
export type { Push } from "./bridges/to-push.js";

export { chars, CharsIter } from "./cursors/chars.js";
export type { Location } from "./cursors/locator.js";
export type { SeekableOptions } from "./cursors/seekable.js";
export { SeekError } from "./cursors/seeking.js";

export { byteLines } from "./text/byte-lines.js";
export { decode } from "./text/decode.js";
export { jsonArray } from "./text/json-array.js";
export { lines, LinesIter } from "./text/lines.js";
export type { DecodeOptions, LinesOptions, SplitOptions, WordsOptions } from "./text/options.js";
export { TextError } from "./text/text-error.js";
export type { TextInput } from "./text/text-iter.js";
export { words } from "./text/words.js";
