import { expect } from "chai";
import { run } from "../support/run.js";

describe("types", () => {
  it("the type tests compile against the built declarations", function () {
    this.timeout(120_000);
    const tsc = require.resolve("typescript/bin/tsc");
    expect(run(process.execPath, [tsc, "-p", __dirname])).to.include({ stdout: "", status: 0 });
  });
});
