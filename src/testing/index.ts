// This comes first: it is the way into the import cycle around `Iter`.
import "../index.js";

export { type IterChai, iterChai } from "./chai.js";
export { checkProtocol } from "./check-protocol.js";
export { type Matcher, matching } from "./matching.js";
export { spy, type SpyIter } from "./spy.js";
export { type OpenResource, type ResourceTracker, trackResources } from "./track-resources.js";
