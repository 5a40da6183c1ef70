import * as async from "../../src/async.js";

/** The functions of the async entry, under the names of their sync twins. */
export const asyncSide: any = Object.fromEntries(
  Object.entries(async).map(([name, value]) => [name.replace(/Async$/, ""), value]),
);
