// These two come first: they are the ways into the import cycles around `Iter` and `AsyncIter`.
import "../index.js";
export { AsyncPeekableIter, AsyncStopIter, AsyncUntilErrIter } from "./adapters/index.js";

export { AsyncIter } from "./core/iter.js";
export type { AsyncIterator, AsyncSource } from "./core/types.js";

export { type Channel, channel, type ChannelOptions } from "./sources/channel.js";
export { fromAsync } from "./sources/from.js";
export { linesAsync } from "./sources/lines.js";
export { type AsyncPush, fromPushAsync } from "./sources/push.js";
export { type AsyncResourceSpec, resourceAsync } from "./sources/resource.js";

export { chainAsync } from "./adapters/chain.js";
export type { ChunksOptions } from "./adapters/chunks.js";
export type { ConcurrencyOptions } from "./adapters/map-concurrent.js";
export { merge } from "./adapters/merge.js";
export { zipAsync } from "./adapters/zip.js";
export type { NativeAsyncIterator } from "./bridges/native.js";
