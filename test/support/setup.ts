import fc from "fast-check";
import { type ResourceTracker, trackResources } from "../../src/testing/index.js";
import { runs } from "./length.js";
import "./needs.js";

process.on("unhandledRejection", (reason) => {
  throw new Error("unhandled rejection", { cause: reason });
});

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_240_229), numRuns: runs(200) });

let tracker: ResourceTracker;

/** Stops looking for leaks, for a test that leaks on purpose. */
export function allowLeaks(): void {
  tracker[Symbol.dispose]();
}

export const mochaHooks: Mocha.RootHookObject = {
  beforeEach() {
    tracker = trackResources();
  },
  afterEach(this: Mocha.Context) {
    using finished = tracker;
    const [leak] = finished.open();
    // A failed test has been reported already, and a throw here would end the whole run.
    if (leak && this.currentTest?.state === "passed") throw new Error(`left open: ${leak.stack}`);
  },
};

// Mocha lifts the limit, which makes every error slow in the tests that overflow the stack.
Error.stackTraceLimit = 50;
