// The entry `nextiter/async`.
export type { AsyncIterator, AsyncSource } from "./contract/async-types.js";

export {
  type AsyncBytesIter,
  type AsyncCharsIter,
  AsyncIter,
  AsyncPeekableIter,
  type AsyncPush,
  type AsyncResourceSpec,
  AsyncStopIter,
  AsyncUntilErrIter,
  bytesAsync,
  chainAsync,
  type Channel,
  channel,
  type ChannelOptions,
  charsAsync,
  type ChunksOptions,
  type ConcurrencyOptions,
  fromAsync,
  fromPushAsync,
  linesAsync,
  merge,
  type NativeAsyncIterator,
  resourceAsync,
  zipAsync,
} from "./async/index.js";
