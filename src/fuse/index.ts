// The entry `nextiter/fuse`.
export { type Fused, type Pipeline, pipeline } from "./pipeline.js";
