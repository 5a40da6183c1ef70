// Everything that a method of `AsyncIter` constructs: the way into its import cycle.
export { AsyncByRefIter } from "./by-ref.js";
export { AsyncCaughtIter } from "./caught.js";
export { AsyncChainIter } from "./chain.js";
export { AsyncChunksIter } from "./chunks.js";
export { AsyncFlatMapIter } from "./flat-map.js";
export { MapConcurrentIter } from "./map-concurrent.js";
export { AsyncPeekableIter } from "./peekable.js";
export { PrefetchIter } from "./prefetch.js";
export { AsyncStopIter } from "./stop.js";
export { AsyncTakeIter } from "./take.js";
export { teeAsync } from "./tee.js";
export { AsyncTransform } from "./transform.js";
export { AsyncUntilErrIter } from "./until-err.js";
export { AsyncWithSignalIter } from "./with-signal.js";
export { AsyncZipIter } from "./zip.js";
