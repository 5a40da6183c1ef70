// Everything that a method of `Iter` constructs. `Iter` imports this file, and these classes extend
// `Iter`: the library's one import cycle. It loads in the right order when entered from here.
export { ChainIter } from "./chain.js";
export { CycleIter } from "./cycle.js";
export { DropIter } from "./drop.js";
export { FilterIter } from "./filter.js";
export { MapIter } from "./map.js";
export { TakeIter } from "./take.js";
export { ZipIter } from "./zip.js";
export { ByRefIter } from "../bridges/by-ref.js";
export { StopIter } from "../bridges/stop.js";
export { WithSignalIter } from "../bridges/with-signal.js";
export { PeekableIter } from "../cursors/peekable.js";
export { SeekableIter } from "../cursors/seekable.js";
