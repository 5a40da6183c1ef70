// Everything that a method of `AsyncIter` constructs. The methods import this file, and these classes
// extend `AsyncIter`: a cycle, which loads in the right order when it is entered from here.
export * from "./by-ref.js";
export * from "./caught.js";
export * from "./chain.js";
export * from "./chunks.js";
export * from "./counted.js";
export * from "./flat-map.js";
export * from "./flat-map-concurrent.js";
export * from "./flatten-deep.js";
export * from "./map-concurrent.js";
export * from "./membership.js";
export * from "./memo.js";
export * from "./merge.js";
export * from "./mixer.js";
export * from "./prefetch.js";
export * from "./reorder.js";
export * from "./stop.js";
export * from "./take.js";
export * from "./tee.js";
export * from "./timeout.js";
export * from "./transform.js";
export * from "./until-err.js";
export * from "./with-signal.js";
export * from "../cursors/peekable.js";
export * from "../cursors/seekable.js";
export * from "../sources/from.js";
