// The entry point of this folder: code outside it imports only this file.

// First, because it is the way into the cycle around `AsyncIter`.
export {
  AsyncCountedIter,
  AsyncMemo,
  AsyncPeekableIter,
  AsyncSeekableIter,
  AsyncStopIter,
  AsyncUntilErrIter,
  chainAsync,
  type ChunksOptions,
  type ConcurrencyOptions,
  merge,
} from "./adapters/index.js";

export { closeAndThrow } from "./core/close.js";
export { AsyncIter } from "./core/iter.js";

export { type Channel, channel, type ChannelOptions } from "./sources/channel.js";
export { adoptAsync, fromAsync } from "./sources/from.js";
export { fromFnAsync, repeatWithAsync, successorsAsync } from "./sources/from-fn.js";
export type { RetryOptions } from "./sources/backoff.js";
export { retry, type RetryContext } from "./sources/retry.js";
export { retryCall } from "./sources/retry-call.js";
export * from "./sources/several.js";
export * from "./sources/text.js";
export { type AsyncResourceSpec, readHandle, resourceAsync } from "./sources/resource.js";

export { borrowStream } from "./bridges/borrow.js";
export type { NativeAsyncIterator } from "./bridges/native.js";
export { type AsyncPush, fromPushAsync } from "./bridges/push.js";

export { type AsyncBytesIter, bytesAsync } from "./cursors/bytes.js";
export { type AsyncCharsIter, charsAsync } from "./cursors/chars.js";
export { jsonEntriesAsync, jsonItemsAsync } from "./cursors/json.js";
export { type AsyncTokensIter, tokensAsync } from "./cursors/tokens.js";
export type { AsyncRandomAccess } from "./cursors/block-fetcher.js";
export type { AsyncParserCursor } from "./cursors/parsing.js";
export { ToWrite } from "./bridges/to-write.js";
export { copyToWeb, type WebSink } from "./bridges/to-stream.js";
