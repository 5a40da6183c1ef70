// This comes first: it is the way into the import cycle around `Iter`.
import "../index.js";

export { type Fused, type Pipeline, pipeline } from "./pipeline.js";
