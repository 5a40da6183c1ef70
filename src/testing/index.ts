// The entry `nextiter/testing`.
export { type IterChai, iterChai } from "./chai.js";
export { checkChunking } from "./check-chunking.js";
export { checkProtocol } from "./check-protocol.js";
export { type Matcher, matching } from "./matching.js";
export { spy, type SpyIter } from "./spy.js";
export { type OpenResource, type ResourceTracker, trackResources } from "./track-resources.js";
