import { expect } from "chai";
import * as root from "../../src/index.js";
import { Probe } from "../support/probe.js";

const lib: any = root;

// Each call gets an open iterator, which it must leave closed and unpulled.
const ON_AN_ITER: [call: (it: any) => unknown, kind: ErrorConstructor, message: string][] = [
  [(it) => it.map(), TypeError, "map: fn must be a function, got undefined"],
  [(it) => it.filter("x"), TypeError, 'filter: predicate must be a function, got "x"'],
  [(it) => it.take(-1), RangeError, "take: count must be a non-negative number, got -1"],
  [(it) => it.take(NaN), RangeError, "take: count must be a non-negative number, got NaN"],
  [(it) => it.take(1n), TypeError, "take: count must be a number, got 1n"],
  [(it) => it.drop(), RangeError, "drop: count must be a non-negative number, got undefined"],
  [(it) => it.chain([], 5), TypeError, "chain: source 3 must be an iterable or an iterator, got 5"],
  [(it) => lib.zip(null, it), TypeError, "zip: source 1 must be an iterable or an iterator"],
  [(it) => it.fold(0, {}), TypeError, "fold: fn must be a function, got an object"],
  [(it) => it.forEach([]), TypeError, "forEach: fn must be a function, got an array"],
  [(it) => it.find(null), TypeError, "find: predicate must be a function, got null"],
  [(it) => it.onClose(1), TypeError, "onClose: fn must be a function, got 1"],
  [(it) => it.withSignal({}), TypeError, "withSignal: signal must be an AbortSignal"],
  [(it) => it.toPush()(), TypeError, "toPush: emit must be a function"],
  [(it) => it.seekable(3), TypeError, "seekable: options must be an object, got 3"],
  [(it) => it.seekable({ history: -1 }), RangeError, "seekable: history must be a non-negative"],
];

const ALONE: [call: () => unknown, kind: ErrorConstructor, message: string][] = [
  [() => lib.from(null), TypeError, "from: source must be an iterable or an iterator, got null"],
  [() => lib.from(Promise.resolve([])), TypeError, "got a promise"],
  [() => lib.from((async function* () {})()), TypeError, "use fromAsync"],
  [() => lib.lift(new Set()), TypeError, "lift: items must be an array or array-like"],
  [() => lib.lift(() => 1), TypeError, "got a function"],
  [() => lib.count(NaN), RangeError, "count: start must be a finite number, got NaN"],
  [() => lib.count(0, 0), RangeError, "count: step must be a finite number other than 0, got 0"],
  [() => lib.range("3"), TypeError, 'range: end must be a number, got "3"'],
  [() => lib.range(1, undefined), TypeError, "range: end must be a number, got undefined"],
  [() => lib.range(0, 5, 0), RangeError, "range: step"],
  [() => lib.repeat(1, 1.5), RangeError, "repeat: times must be a non-negative integer or"],
  [() => lib.chars(5), TypeError, "chars: text must be a string, got 5"],
  [() => lib.resource(), TypeError, "resource: spec must be an object"],
  [() => lib.resource({ open() {}, next() {} }), TypeError, "resource: close must be a function"],
  [() => lib.fromPush([]), TypeError, "fromPush: push must be a function"],
  [() => lib.fromPush(() => {}, { maxBuffer: -1 }), RangeError, "fromPush: maxBuffer"],
];

describe("law 8: a bad argument fails at the call", () => {
  for (const [call, kind, message] of ON_AN_ITER) {
    it(message, () => {
      const probe = new Probe([1], { failClose: true });
      expect(() => call(lib.from(probe))).to.throw(kind, message);
      expect(probe).to.include({ pulls: 0, closes: 1 });
    });
  }

  for (const [call, kind, message] of ALONE) {
    it(message, () => void expect(call).to.throw(kind, message));
  }

  it("take and drop convert their count as native helpers do", () => {
    const counts = [2.9, "2", -0.5, Infinity, null];
    expect(counts.map((n) => lib.range(4).take(n).collect().length)).to.eql([2, 2, 0, 4, 0]);
    expect(counts.map((n) => lib.range(4).drop(n).collect().length)).to.eql([2, 2, 4, 0, 4]);
  });
});
