// The entry `nextiter/async`.
export type { AsyncIterator, AsyncSource } from "./contract/async-types.js";

export {
  AsyncIter,
  AsyncPeekableIter,
  type AsyncPush,
  type AsyncResourceSpec,
  AsyncStopIter,
  AsyncUntilErrIter,
  chainAsync,
  type Channel,
  channel,
  type ChannelOptions,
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
