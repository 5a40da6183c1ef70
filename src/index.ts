// The entry `nextiter`.
export { Err, None, Ok, Option, Result, Some, UnwrapError } from "./values/index.js";
export type { Iterator, Source } from "./contract/types.js";
export type { Effect, Verdict } from "./values/answers.js";
export type { Ordered } from "./contract/order.js";

export type { TextInput } from "./text/input.js";
export type { DecodeOptions, LinesOptions, SplitOptions, WordsOptions } from "./text/options.js";
export { TextError } from "./text/text-error.js";

export {
  AndThenIter,
  ByRefIter,
  byteLines,
  cartesian,
  CaughtIter,
  chain,
  ChainIter,
  ChunkByIter,
  ChunksIter,
  combinations,
  count,
  CountedIter,
  CountIter,
  CycleIter,
  decode,
  DedupIter,
  DropIter,
  DropLastIter,
  DropWhileIter,
  entries,
  EnumerateIter,
  ErrsIter,
  ExcludeIter,
  exhausted,
  FilterIter,
  FilterMapIter,
  FilterOkIter,
  FlatMapIter,
  FlattenDeepIter,
  FlattenIter,
  from,
  fromFn,
  FromFnIter,
  fromPush,
  FromPushIter,
  type FromPushOptions,
  interleave,
  InterleaveIter,
  interleaveShortest,
  InterleaveShortestIter,
  IntersectIter,
  IntersperseIter,
  Iter,
  jsonArray,
  keys,
  lift,
  LiftIter,
  lines,
  LinesIter,
  MapErrIter,
  MapIter,
  MapOkIter,
  Memo,
  mergeSorted,
  MergeSortedIter,
  type NativeIterator,
  of,
  OksIter,
  OrThrowIter,
  PeekableIter,
  permutations,
  type Push,
  type PushTarget,
  range,
  RangeIter,
  repeat,
  RepeatIter,
  repeatWith,
  resource,
  type ResourceSpec,
  ReverseIter,
  ScanIter,
  SeekableIter,
  type SeekableOptions,
  SeekError,
  ShuffleIter,
  SortedByIter,
  SortedIter,
  SplitBeforeIter,
  SplitOnIter,
  StepByIter,
  StopIter,
  SubtractIter,
  successors,
  TakeIter,
  TakeLastIter,
  TakeThroughIter,
  TakeWhileIter,
  TapIter,
  TeeIter,
  TryFilterIter,
  UniqueIter,
  UniqueWithIter,
  UntilErrIter,
  values,
  WindowsIter,
  WithSignalIter,
  words,
  zip,
  ZipIter,
  zipLongest,
  ZipLongestIter,
  zipStrict,
  ZipStrictIter,
} from "./sync/index.js";

export type { RandomAccess } from "./parse/buffer/blocks.js";
export { bytes, BytesIter } from "./parse/cursors/bytes.js";
export { type BitReader, withBits } from "./parse/cursors/bits.js";
export { type Captures, chars, CharsIter } from "./parse/cursors/chars.js";
export type { BytesInput, CharsInput, TokensInput } from "./parse/cursors/inputs.js";
export { tokens } from "./parse/cursors/items.js";
export type { Location } from "./parse/diagnostics/locator.js";
export { ParseError } from "./parse/diagnostics/parse-error.js";
export { jsonEntries, type JsonEntriesOptions, type JsonEntry } from "./parse/json/entries.js";
export { jsonItems, type JsonItemsOptions } from "./parse/json/items.js";
export type { BytesOptions, CharsOptions, ItemsOptions, TokensOptions } from "./parse/options.js";
export type { Place } from "./parse/place.js";
export type { RecordsOptions } from "./parse/runs/records.js";
export type { LocatedRecord } from "./parse/runs/located.js";
export { type Span, TokensIter } from "./parse/cursors/tokens.js";
