// The entry `nextiter/ops`.
export * from "./functions.js";
export * from "./predicates.js";
export { deepCopy, shallowCopy } from "./copy.js";
export { getPath } from "./get-path.js";
export { prune } from "./prune.js";
export { setPath } from "./set-path.js";
