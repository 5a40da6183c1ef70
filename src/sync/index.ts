// The entry point of this folder: code outside it imports only this file.

// First, because it is the way into the cycle around `Iter`.
export * from "./adapters/index.js";

export * from "./core/adapter.js";
export * from "./core/iter.js";
export * from "./core/mixer.js";
export * from "./core/protocol.js";
export * from "./core/stage.js";
export * from "./core/transform.js";

export * from "./sources/byte-lines.js";
export * from "./sources/combinatorics.js";
export * from "./sources/count.js";
export * from "./sources/decode.js";
export * from "./sources/entries.js";
export * from "./sources/from-fn.js";
export * from "./sources/lift.js";
export * from "./sources/lines.js";
export * from "./sources/repeat.js";
export * from "./sources/resource.js";
export * from "./sources/text-iter.js";
export * from "./sources/words.js";

export * from "./bridges/native.js";
export * from "./bridges/push.js";
export * from "./bridges/to-push.js";

export * from "./consumers/collector.js";
export * from "./consumers/decide.js";
export * from "./consumers/extremes.js";
export * from "./consumers/gather.js";
export * from "./consumers/reduce.js";
export * from "./consumers/results.js";
export * from "./consumers/search.js";

export * from "./cursors/cursor.js";
export * from "./cursors/history.js";
export * from "./cursors/seeking.js";
