export { None, Some } from "./option.js";
export { Err, Ok } from "./result.js";
export { Option, Result } from "./statics.js";
export { UnwrapError } from "./unwrap-error.js";
