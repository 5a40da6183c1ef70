import { expect } from "chai";
import { run } from "../support/run.js";

describe("types", () => {
  it("the source, the tests and the examples compile, and so do the type tests", () => {
    // TypeScript 7, for its speed. The package proofs compile the type tests with 5.9 and 6 too.
    const tsc = "node_modules/typescript-7/bin/tsc";
    expect(run(process.execPath, [tsc, "-p", "tsconfig.json"])).to.include({
      stdout: "",
      status: 0,
    });
  });
});
