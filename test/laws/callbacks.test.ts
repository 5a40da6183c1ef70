import { expect } from "chai";
import { pipeline } from "../../src/fuse/index.js";
import { and, not, or } from "../../src/ops/index.js";
import * as sync from "../../src/index.js";
import { matching } from "../../src/testing/index.js";
import { rejection } from "../support/async.js";
import { Probe } from "../support/probe.js";
import { asyncSide } from "../support/sides.js";
import {
  type Call,
  COMPARATORS,
  EFFECTS,
  EQUALITIES,
  KEYS,
  TESTS,
  TYPED_TESTS,
} from "./callbacks.js";

/** Makes the call, on an iterator over `probe` if it needs one. */
function call({ code }: Call, callback: unknown, lib: any = sync, probe = new Probe([1, 2])): any {
  const it = code.match(/\bit\b(?!")/) && lib.from(probe);
  const scope = { ...sync, pipeline, matching, mergeSorted: lib.mergeSorted, it, $: callback };
  const make = new Function(...Object.keys(scope), `return ${code.replace("<number>", "")}`);
  return make(...Object.values(scope));
}

/** The outcome of the call, with an iterator read to its end. */
async function outcome(...args: Parameters<typeof call>): Promise<unknown> {
  const made = await call(...args);
  const result = made?.constructor === pipeline().constructor ? made.collect() : made;
  if (typeof result === "function") return result([1, 2]);
  return result?.take ? result.take(9).collect() : result;
}

/** Whether the call goes on to call its callback. */
const runsCallback = ({ code }: Call) => !/^(None|matching)\b|onUndo/.test(code);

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

  for (const each of [...TESTS, ...EQUALITIES].filter(runsCallback)) {
    it(`${each.code}: a test that gives an object which only looks like a Result`, async () => {
      const right = await outcome(each, () => true);
      expect(await outcome(each, () => ({ kind: "err" }))).to.eql(right);
    });
  }

  for (const each of EFFECTS.filter(runsCallback)) {
    it(`${each.code}: an effect that gives a query builder`, async () => {
      const builder = { then: () => expect.fail("the query was run") };
      expect(await outcome(each, () => builder)).to.eql(await outcome(each, () => {}));
    });
  }

  for (const [side, lib] of Object.entries(SIDES)) {
    it(`an equality with one parameter that gives a boolean, ${side}`, async () => {
      const kept = lib.from([1, 2, 3]).dedup((earlier: number) => earlier === 2);
      expect(await kept.collect()).to.eql([1, 2]);
    });
  }

  it("a comparator with a rest parameter alone", () => {
    const sorted = sync.of(2, 1).sorted((...both) => both[0] - both[1]);
    expect(sorted.collect()).to.eql([1, 2]);
  });
});

describe("an answer that cannot be right is refused", () => {
  const [some, err] = [sync.Some(false), sync.Err("no")];
  const ALWAYS_TRUTHY: [unknown, string][] = [
    [some, "an Option, which is always truthy; add .isSome()"],
    [sync.None, "an Option, which is always truthy; add .isSome()"],
    [err, "a Result, which is always truthy; add .isOk()"],
  ];
  const rejected = () => Promise.reject(new Error("nobody has waited for this"));

  for (const each of [...TESTS, ...EQUALITIES].filter(runsCallback)) {
    it(`${each.code}: an Option or a Result`, async () => {
      for (const [answer, advice] of ALWAYS_TRUTHY) {
        const expected = `TypeError: ${each.name}: the test gave ${advice}`;
        expect(String(await rejection(outcome(each, () => answer)))).to.equal(expected);
        for (const callback of each.isShared ? [() => answer, async () => answer] : [])
          expect(String(await rejection(outcome(each, callback, asyncSide)))).to.equal(expected);
      }
    });
  }

  for (const each of [...TESTS, ...EQUALITIES, ...KEYS, ...COMPARATORS, ...EFFECTS].filter(
    runsCallback,
  )) {
    it(`${each.code}: a promise, on the sync side`, async () => {
      const probe = new Probe([1, 2]);
      const error = await rejection(outcome(each, rejected, sync, probe));
      expect(String(error)).to.match(new RegExp(`^TypeError: \\S*${each.name}: .* promise.*; `));
      if (each.isShared && !each.code.includes("peekable")) expect(probe.closes).to.equal(1);
    });
  }

  it("a promise that a test gives only now and then", () => {
    const allowed = async () => false;
    const names = sync.of("", "eve").filter((name): any => name.length > 0 && allowed());
    expect(() => names.collect()).to.throw(TypeError, "the test gave a promise");
  });

  it("an Option from the tests of and, or, not, filterOk, tryFilter and retry", async () => {
    const test = (): any => some;
    for (const use of [
      ...[and, or, not].map((combine) => () => combine(test)(1)),
      () => sync.of(sync.Ok(1)).filterOk(test).collect(),
      () =>
        sync
          .of(1)
          .tryFilter(() => sync.Ok(test()))
          .collect(),
    ])
      expect(use).to.throw(TypeError, "add .isSome()");
    const retried = asyncSide.retryCall(rejected, { attempts: 2, when: test });
    expect((await rejection(retried)).message).to.contain("add .isSome()");
  });

  it("a promise from onSkip, recover or the emit of toPush", () => {
    const bad = (): any => rejected();
    const failing = (input: sync.CharsInput) => input.fail("no");
    for (const use of [
      () => sync.lines(Uint8Array.of(255), { onSkip: bad }).collect(),
      () => sync.chars("a;b").records(failing, { recover: ";", onSkip: bad }).collect(),
      () => sync.chars("a;b").records(failing, { recover: bad }).collect(),
      () => sync.of(1).toPush()(bad),
    ])
      expect(use).to.throw(TypeError, "nothing waits for the promise");
  });

  for (const code of [
    "({ a, b }) => a + b",
    "(call) => call.arguments.length",
    "([a, ...rest]) => a",
    "(a, b = 0) => a - b",
  ]) {
    it(`the comparator ${code}, whose length is 1`, () => {
      expect(() => sync.of(2, 1).max(new Function(`return ${code}`)())).to.throw("two items");
    });
  }
});
