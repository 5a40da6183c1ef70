import fs from "node:fs";
import { parse } from "acorn";
import { full } from "acorn-walk";
import { expect } from "chai";
import { SaxesParser } from "saxes";
import { from, fromPush, type Iter, mergeSorted, type Push, Some } from "../../src/index.js";
import { readLines } from "../../src/node/index.js";
import { fsError, openDescriptors, patchFs } from "../support/files.js";
import { thrownBy } from "../support/probe.js";
import { tempFolder } from "../support/run.js";

const sax =
  (xml: string): Push<string> =>
  (emit) => {
    const parser = new SaxesParser();
    parser.on("opentag", ({ name }) => void emit(`<${name}`));
    parser.on("text", (text) => void emit(text));
    parser.on("closetag", ({ name }) => void emit(`${name}>`));
    parser.write(xml).close();
  };

const PRODUCERS: Record<string, Push<string>> = {
  saxes: sax("<feed><entry id='1'>one<br/></entry><entry><b>two</b></entry></feed>"),
  "acorn-walk": (emit) =>
    full(parse("function f(a) { return [a, g(1 + a)]; }", { ecmaVersion: 2022 }), (node) => {
      emit(`${node.type} at ${node.start}`);
    }),
};

for (const [name, push] of Object.entries(PRODUCERS)) {
  describe(`${name} through fromPush`, () => {
    const all: string[] = [];
    before(() => push((item) => all.push(item) > 0));

    it("stops at every item, and is not run past the next", () => {
      expect(all).to.have.length.above(8);
      for (const [index, item] of all.entries()) {
        let emits = 0;
        const items = fromPush<string>((emit) => push((each) => (emits++, emit(each))));
        expect(items.nth(index)).to.eql(Some(item));
        expect(emits).to.equal(Math.min(index + 2, all.length));
      }
    });

    it("passes on a throw from the reader at every item", () => {
      const boom = new Error("boom");
      for (const index of all.keys()) {
        const failing = (_: string, at: number) => {
          if (at === index) throw boom;
        };
        expect(thrownBy(() => fromPush(push).forEach(failing))).to.equal(boom);
      }
    });

    it("gives the same items to for…of", () => void expect([...fromPush(push)]).to.eql(all));
  });
}

describe("bad XML through fromPush", () => {
  it("fails a reader that gets that far, and no other", () => {
    const broken = sax("<a><b/><c></a>");
    expect(fromPush(broken).includes("b>")).to.equal(true);
    expect(() => fromPush(broken).collect()).to.throw("unexpected close tag");
  });
});

describe("an external merge sort", () => {
  const path = tempFolder();
  const WORDS = [..."qwertyuiopa"];

  function sortOnDisk(lines: Iter<string>, compare: (a: string, b: string) => number) {
    const folder = fs.mkdtempSync(path("sort-"));
    const runs = lines.chunks(3).map((run, n) => {
      fs.writeFileSync(`${folder}/${n}`, run.sort(compare).join("\n"));
      return readLines(`${folder}/${n}`).orThrow();
    });
    return mergeSorted(runs, compare).onClose(() => fs.rmSync(folder, { recursive: true }));
  }

  /** Sorts, with a failure at the `nth` of all its reads, writes, comparisons and items. */
  function sortFailingAt(nth: number) {
    let steps = 0;
    const step = () => {
      if (steps++ === nth) throw fsError("ENOSPC");
    };
    const failing = (real: any, ...args: unknown[]) => (step(), real(...args));
    using _open = patchFs("openSync", failing);
    using _read = patchFs("readSync", failing);
    using _write = patchFs("writeFileSync", failing);
    const sorted = sortOnDisk(from(WORDS).tap(step), (a, b) => (step(), a.localeCompare(b)));
    return sorted.tap(step).caught().tryCollect();
  }

  it("leaves no file and no descriptor after a failure at any point", () => {
    const descriptors = openDescriptors();
    for (let nth = 0; ; nth++) {
      const result = sortFailingAt(nth);
      expect([fs.readdirSync(path()), openDescriptors()], `at ${nth}`).to.eql([[], descriptors]);
      if (result.isErr()) expect(result.error).to.include({ code: "ENOSPC" });
      else return void expect([result.value, nth > 50]).to.eql([[...WORDS].sort(), true]);
    }
  });

  it("leaves no file after an early exit at any item", () => {
    for (let count = 0; count <= WORDS.length; count++) {
      const first = sortOnDisk(from(WORDS), (a, b) => a.localeCompare(b)).take(count);
      expect([first.count(), fs.readdirSync(path())]).to.eql([count, []]);
    }
  });
});
