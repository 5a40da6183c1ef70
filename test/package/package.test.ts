import { readdirSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { output, tempFolder } from "../support/run.js";

describe("the packed package", function () {
  this.timeout(120_000);
  const path = tempFolder();

  function node(file: string, code: string): string {
    writeFileSync(path(file), code);
    return output(process.execPath, [file], { cwd: path() }).trim();
  }

  before(() => {
    // `npm test` has just built dist/, and other tests are using it.
    output("npm", ["pack", "--ignore-scripts", "--pack-destination", path()]);
    const [tarball] = readdirSync(path());
    writeFileSync(path("package.json"), "{}");
    output("npm", ["install", "--offline", "--no-audit", `./${tarball}`], { cwd: path() });
  });

  const use = `console.log(range(5).map((n) => n * 2).take(2).collect(), chars("a").peek())`;

  it("works by import", () => {
    expect(node("a.mjs", `import { range, chars } from "nextiter"; ${use}`)).to.equal(
      "[ 0, 2 ] Some(a)",
    );
  });

  it("works by require", () => {
    expect(node("a.cjs", `const { range, chars } = require("nextiter"); ${use}`)).to.equal(
      "[ 0, 2 ] Some(a)",
    );
  });

  it("gives import and require the same classes", () => {
    const code = `import("nextiter").then((m) => console.log(m.Iter === require("nextiter").Iter))`;
    expect(node("b.cjs", code)).to.equal("true");
  });

  it("has nextiter/ops, on the same Iter", () => {
    const code = `import { Iter, range } from "nextiter"; import { add, getPath } from "nextiter/ops";
      console.log(range(4).fold(0, add), getPath({}, "a") instanceof Iter)`;
    expect(node("ops.mjs", code)).to.equal("6 true");
  });

  it("writes and reads a file, sync and async, on the same classes", () => {
    const code = `import { Iter, range } from "nextiter"; import { AsyncIter } from "nextiter/async";
      import { readLines, readLinesAsync, writeTo } from "nextiter/node";
      await writeTo("n.txt", range(3).map((n) => n + "\\n"));
      const [a, b] = [readLines("n.txt"), readLinesAsync("n.txt")];
      console.log(a instanceof Iter, b instanceof AsyncIter, a.oks().join(), await b.oks().join())`;
    expect(node("files.mjs", code)).to.equal("true true 0,1,2 0,1,2");
  });

  it("brings no dependencies", () => {
    const installed = readdirSync(path("node_modules")).filter((name) => !name.startsWith("."));
    expect(installed).to.eql(["nextiter"]);
  });
});
