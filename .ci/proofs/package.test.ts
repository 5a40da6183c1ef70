import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { output, ROOT, run, tempFolder } from "../../test/support/run.js";

describe("the packed package", function () {
  this.timeout(120_000);
  const path = tempFolder();

  function node(file: string, code: string): string {
    writeFileSync(path(file), code);
    return output(process.execPath, [file], { cwd: path() }).trim();
  }

  before(() => {
    // `npm test` has just built dist/.
    output("npm", ["pack", "--ignore-scripts", "--pack-destination", path()]);
    const [tarball] = readdirSync(path());
    writeFileSync(path("package.json"), "{}");
    output("npm", ["install", "--no-audit", `./${tarball}`], { cwd: path() });
  });

  const use = `console.log(range(5).map((n) => n * 2).take(2).collect(), chars("a").peek())`;

  it("works by import", () => {
    expect(node("a.mjs", `import { range, chars } from "nextiter"; ${use}`)).to.equal(
      "[ 0, 2 ] Some('a')",
    );
  });

  it("works by require", () => {
    expect(node("a.cjs", `const { range, chars } = require("nextiter"); ${use}`)).to.equal(
      "[ 0, 2 ] Some('a')",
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

  it("brings only its two dependencies", () => {
    const installed = readdirSync(path("node_modules")).filter((name) => !name.startsWith("."));
    expect(installed).to.eql(["@exodus", "nextiter", "signal-exit"]);
  });

  it("gives a mocha project the matchers, with their types, from one chai.use", () => {
    mkdirSync(path("project/node_modules"), { recursive: true });
    for (const name of ["chai", "@types"])
      symlinkSync(join(ROOT, "node_modules", name), path("project/node_modules", name));
    writeFileSync(
      path("project/a.mts"),
      `import * as chai from "chai"; import { count } from "nextiter"; import { iterChai } from "nextiter/testing";
      chai.use(iterChai);
      it("passes", () => chai.expect(count()).to.yieldItem(2).that.equals(2));
      // @ts-expect-error a count is a number
      it("fails", () => chai.expect([1]).to.yieldExactly([2]).and.yieldCount("1"));`,
    );
    const tool = (bin: string, ...args: string[]) =>
      run(process.execPath, [require.resolve(bin), ...args], { cwd: path("project") });
    const compiled = tool(
      "typescript/bin/tsc",
      "--strict",
      "--module",
      "nodenext",
      "--types",
      "mocha",
      "a.mts",
    );
    expect(compiled).to.include({ stdout: "", status: 0 });
    expect(tool("mocha/bin/mocha.js", "a.mjs").stdout).to.match(
      /1 passing.*1 failing.*index 0 is 1, not 2.*- +1\n.*\+ +2\n/s,
    );
  });
});
