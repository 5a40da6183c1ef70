import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { evaluate, project, ROOT, run, tarball, tool } from "./support.mjs";

for (const [origin, spec] of [
  ["the tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
]) {
  describe(`installed from ${origin}`, () => {
    let folder;
    before(() => (folder = project(spec())));

    it("runs a parser, a resource and a for…of", () => {
      const code = `
        import { chars, resource, Some } from "nextiter";
        const input = chars("12+3");
        console.log(input.match(/\\d+/), input.eat("+"), input.location.column);
        const ones = resource({ open: () => 1, next: Some, close: () => console.log("closed") });
        for (const one of ones) { console.log(one); break; }`;
      expect(evaluate(folder, code)).to.equal("Some('12') true 4\n1\nclosed");
    });

    it("shares one copy of each class between its entries, whichever loads first", () => {
      for (const first of ["", "/async", "/fuse", "/node", "/ops", "/testing"]) {
        const code = `
          import "nextiter${first}";
          import { Iter, LinesIter, None, TextError } from "nextiter";
          import { AsyncIter, fromAsync, linesAsync } from "nextiter/async";
          import { pipeline } from "nextiter/fuse";
          import { readLines, readLinesAsync } from "nextiter/node";
          import { getPath } from "nextiter/ops";
          import { spy } from "nextiter/testing";
          console.log([
            readLines("a") instanceof LinesIter,
            readLinesAsync("a") instanceof AsyncIter,
            getPath({}, "a") instanceof Iter,
            spy([]) instanceof Iter,
            pipeline().find(Boolean)([]) === None,
            (await fromAsync([]).next()) === None,
            (await linesAsync(Uint8Array.of(255)).errs().first()).value instanceof TextError,
          ].indexOf(false));`;
        expect(evaluate(folder, code), first).to.equal("-1");
      }
    });
  });
}

describe("the tarball", () => {
  it("has the manual, and all that it links to", () => {
    const root = join(project(), "node_modules/nextiter");
    const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)];
    const targets = pages.flatMap((page) => {
      const prose = readFileSync(join(root, page), "utf8").replace(/```.*?```|`.*?`/gs, "");
      return [...prose.matchAll(/\]\(([^)#]+)/g)].map(([, link]) => join(root, page, "..", link));
    });
    expect(targets).to.have.length.above(100);
    expect(targets.filter((path) => !existsSync(path))).to.eql([]);
  });

  it("satisfies publint", () => {
    expect(run(ROOT, tool(".bin/publint"), "run", tarball(), "--strict")).to.contain("All good");
  });

  it("satisfies attw", () => {
    const report = run(ROOT, tool(".bin/attw"), tarball(), "--format", "ascii");
    expect(report).to.contain('"nextiter/testing"');
  });

  it("works with the native helpers and native using on the newest Node", () => {
    const code = `
      import { count, from } from "nextiter";
      import { fromAsync } from "nextiter/async";
      const [helped, used] = [0, 1].map(() => count().onClose(() => {}));
      const awaited = fromAsync(count()).onClose(() => {});
      console.log(helped.toNative().map((n) => n * 2).take(3).toArray(), from(Iterator.from([1]).map(String)).collect());
      { using a = used; await using b = awaited; a.next(); await b.next(); }
      console.log(helped.closed, used.closed, awaited.closed);`;
    expect(evaluate(project(), code, tool("node/bin/node"))).to.equal(
      "[ 0, 2, 4 ] [ '1' ]\ntrue true true",
    );
  });
});
