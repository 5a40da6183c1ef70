import { expect } from "chai";
import { pipeline } from "../../src/fuse/index.js";
import * as sync from "../../src/index.js";
import { matching } from "../../src/testing/index.js";
import { rejection } from "../support/async.js";
import { Probe } from "../support/probe.js";
import { asyncSide } from "../support/sides.js";
import { type Call, COMPARATORS, EQUALITIES, KEYS, TESTS, TYPED_TESTS } from "./callbacks.js";

/** Makes the call, on an iterator over `probe` if it needs one. */
function call({ code }: Call, callback: unknown, lib: any = sync, probe = new Probe([1, 2])): any {
  const it = code.match(/\bit\b(?!")/) && lib.from(probe);
  const scope = { ...sync, pipeline, matching, mergeSorted: lib.mergeSorted, it, $: callback };
  const make = new Function(...Object.keys(scope), `return ${code.replace("<number>", "")}`);
  return make(...Object.values(scope));
}

/** The outcome of the call, with an iterator read to its end. */
async function outcome(...args: Parameters<typeof call>): Promise<unknown> {
  const result = await call(...args);
  return result?.collect ? result.collect() : result;
}

const SIDES = { sync, async: asyncSide };

describe("a callback that no program can be right with is refused", () => {
  for (const each of [...TESTS, ...TYPED_TESTS, ...EQUALITIES, ...COMPARATORS, ...KEYS]) {
    it(`${each.code}: an async function, on the sync side`, () => {
      const probe = new Probe([1, 2]);
      const refused = new RegExp(`^${each.name}: \\w+ must not be async`);
      expect(() => call(each, async () => true, sync, probe)).to.throw(TypeError, refused);
      // A cursor stays as it was.
      const closes = each.isShared && !each.code.includes("peekable") ? 1 : 0;
      expect(probe).to.include({ pulls: 0, closes });
    });
  }

  for (const [side, lib] of Object.entries(SIDES)) {
    for (const each of COMPARATORS) {
      it(`${each.code}: a key in place of a comparator, ${side}`, async () => {
        const probe = new Probe([1, 2]);
        const error = await rejection(outcome(each, (n: number) => n, lib, probe));
        expect(String(error)).to.match(/^TypeError: \w+: compare must take two items; write/);
        expect(probe).to.include({ pulls: 0, closes: 1 });
      });
    }

    for (const each of EQUALITIES) {
      it(`${each.code}: a key in place of an equality, ${side}`, async () => {
        const probe = new Probe([1, 2]);
        const error = await rejection(outcome(each, (n: number) => n, lib, probe));
        expect(String(error)).to.include(`TypeError: ${each.name}: equal must take two items`);
        expect(probe.closes).to.equal(1);
      });
    }
  }

  it("an async key in place of an equality, on the async side", async () => {
    const error = await rejection(outcome(EQUALITIES[0], async (n: number) => n, asyncSide));
    expect(error).to.be.instanceOf(TypeError);
  });
});

describe("a callback that a program can be right with runs", () => {
  const twins: [Call[], (...args: number[]) => unknown][] = [
    [TESTS, (n) => n > 1],
    [EQUALITIES, (a, b) => a < b],
    [COMPARATORS, (a, b) => b - a],
    [KEYS, (n) => -n],
  ];
  for (const [calls, callback] of twins) {
    for (const each of calls.filter(({ isShared }) => isShared)) {
      it(`${each.code}: an async function, on the async side`, async () => {
        const later = async (...args: number[]) => callback(...args);
        expect(await outcome(each, later, asyncSide)).to.eql(await outcome(each, callback));
      });
    }
  }

  it("a test that gives a promise or nothing", () => {
    const pending = new Map([["a", Promise.resolve()]]);
    const waiting = sync.of("a", "b").filter((key) => pending.get(key));
    expect(waiting.collect()).to.eql(["a"]);
  });

  for (const [side, lib] of Object.entries(SIDES)) {
    it(`an equality with one parameter that gives a boolean, ${side}`, async () => {
      const kept = lib.from([1, 2, 3]).dedup((earlier: number) => earlier === 2);
      expect(await kept.collect()).to.eql([1, 2]);
    });
  }

  const HIDDEN_SECOND = [
    "(a, b = 0) => a - b",
    "(a, ...rest) => a - rest[0]",
    "(...both) => both[0] - both[1]",
    "function (a) { return a - arguments[1]; }",
  ];
  for (const code of HIDDEN_SECOND) {
    it(`the comparator ${code}`, () => {
      const sorted = sync.of(2, 1).sorted(new Function(`return ${code}`)());
      expect(sorted.collect()).to.eql([1, 2]);
    });
  }

  for (const code of [
    "({ a, b }) => a + b",
    "p => Math.max(p.a, ...p.b)",
    "(p) => (p.a, p.b == 1)",
  ]) {
    it(`but not the key ${code}`, () => {
      expect(() => sync.of(2, 1).max(new Function(`return ${code}`)())).to.throw("two items");
    });
  }
});
