import { expect } from "chai";
import { fromAsync } from "../../src/async.js";
import * as root from "../../src/index.js";
import { rejection } from "../support/async.js";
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
  [(it) => it.enumerate(0.5), RangeError, "enumerate: start must be an integer, got 0.5"],
  [(it) => it.dropLast(-1), RangeError, "dropLast: count must be a non-negative integer"],
  [(it) => it.takeLast(-1), RangeError, "takeLast: count must be a non-negative integer"],
  [(it) => it.smallest(0.5), RangeError, "smallest: count must be a non-negative integer"],
  [(it) => lib.combinations(it, -1), RangeError, "combinations: size must be a non-negative"],
  [(it) => lib.permutations(it, "2"), TypeError, "permutations: size must be a non-negative"],
  [(it) => lib.cartesian(it, 1), TypeError, "cartesian: source 2 must be an iterable"],
  [(it) => it.nth(-1), RangeError, "nth: n must be a non-negative integer, got -1"],
  [(it) => it.join(1), TypeError, "join: separator must be a string, got 1"],
  [(it) => it.pipe(() => JSON.parse("{")), SyntaxError, "JSON"],
  [(it) => it.equals([], 1), TypeError, "equals: equal must be a function"],
  [(it) => lib.of().compare(it, 1), TypeError, "compare: compare must be a function"],
  [(it) => lib.mergeSorted([it], 1), TypeError, "mergeSorted: compare must be a function"],
  [(it) => lib.mergeSorted([it, 1]), TypeError, "mergeSorted: source 2 must be an iterable"],
];

for (const method of ["chunks", "windows", "stepBy", "tee"]) {
  for (const size of [0, -1, 2.5, NaN, Infinity]) {
    ON_AN_ITER.push([
      (it) => it[method](size),
      RangeError,
      `must be a positive integer, got ${size}`,
    ]);
  }
}
for (const method of ["intersect", "subtract", "union", "isSubsetOf", "equals", "compare"]) {
  ON_AN_ITER.push([(it) => it[method](5), TypeError, `${method}: other must be an iterable`]);
}
const TAKE_A_CALLBACK = `exclude filterMap flatMap scan tap pipe takeWhile dropWhile chunkBy splitBefore
  dedup unique uniqueWith sorted sortedBy shuffle keyBy groupBy partition reduce findLast findMap
  findIndex findLastIndex min max minBy maxBy some every none isSorted tryFilter tryFold tryForEach
  mapOk mapErr andThen filterOk takeThrough splitOn countBy smallest largest`;
for (const method of TAKE_A_CALLBACK.split(/\s+/)) {
  ON_AN_ITER.push([(it) => it[method](5, 5), TypeError, `${method}: `]);
}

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
  [() => lib.fromFn(), TypeError, "fromFn: fn must be a function"],
  [() => lib.repeatWith(), TypeError, "repeatWith: fn must be a function"],
  [() => lib.successors(1), TypeError, "successors: fn must be a function"],
  [() => lib.keys(null), TypeError, "keys: from must be an object, got null"],
  [() => lib.mergeSorted(1), TypeError, "mergeSorted: sources must be an iterable"],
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

  it("on the async side too, where a consumer rejects", async () => {
    const calls = ON_AN_ITER.filter(([call]) => !/lib\.|\(\)\(\)/.test(String(call)));
    for (const [call, kind] of calls) {
      const probe = new Probe([1], { failClose: true });
      expect(
        await rejection((async () => call(fromAsync(probe)))()),
        String(call),
      ).to.be.instanceOf(kind);
      expect(probe).to.include({ pulls: 0, closes: 1 });
    }
  });

  const ASYNC_ONLY: [call: (it: any) => unknown, message: string][] = [
    [(it) => it.throttle(0, 1), "throttle: limit must be a positive integer, got 0"],
    [(it) => it.throttle(1), "throttle: intervalMs must be from 0"],
    [(it) => it.yieldEvery(-1), "yieldEvery: ms must be from 0"],
    [
      (it) => it.mapConcurrent(String, { concurrency: 1, buffer: -1 }),
      "mapConcurrent: buffer must be",
    ],
  ];
  for (const [call, message] of ASYNC_ONLY) {
    it(message, () => {
      const probe = new Probe([1]);
      expect(() => call(fromAsync(probe))).to.throw(message);
      expect(probe).to.include({ pulls: 0, closes: 1 });
    });
  }

  for (const [call, kind, message] of ALONE) {
    it(message, () => void expect(call).to.throw(kind, message));
  }

  const BAD_ITEMS: [method: string, item: unknown, message: string, ...args: unknown[]][] = [
    ["flatten", "ab", 'each item must be a source other than a string, got "ab"'],
    ["flatten", 1, "each item must be an iterable or an iterator, got 1"],
    ["flatMap", 1, "fn's result must be a source other than a string", String],
    ["filterMap", 1, "fn's result must be an Option", String],
    ["findMap", 1, "fn's result must be an Option", String],
    ["tryFilter", 1, "predicate's result must be a Result, got true", Boolean],
    ["tryForEach", 1, "fn's result must be a Result", String],
    ["andThen", lib.Ok(1), "fn's result must be a Result", String],
    ["sum", "1", 'each item must be a number, got "1"'],
    ["product", 1n, "each item must be a number, got 1n"],
    ["average", null, "each item must be a number, got null"],
    ["toMap", "ab", "each item must be a pair"],
    ["unzip", [1], "each item must be a pair"],
    ["shuffle", 1, "random's result must be at least 0 and below 1, got 1", () => 1],
  ];
  for (const method of "mapOk mapErr andThen filterOk oks errs orThrow untilErr tryCollect partitionResults".split(
    " ",
  )) {
    BAD_ITEMS.push([method, 1, "each item must be a Result, got 1", String]);
  }
  for (const [method, item, message, ...args] of BAD_ITEMS) {
    it(`a bad item fails when it is met: ${method}: ${message}`, () => {
      const probe = new Probe([item, item]);
      expect(() =>
        lib
          .from(probe)
          [method](...args)
          .next(),
      ).to.throw(`${method}: ${message}`);
      expect(probe.closes).to.equal(1);
    });
  }

  it("take and drop convert their count as native helpers do", () => {
    const counts = [2.9, "2", -0.5, Infinity, null];
    expect(counts.map((n) => lib.range(4).take(n).collect().length)).to.eql([2, 2, 0, 4, 0]);
    expect(counts.map((n) => lib.range(4).drop(n).collect().length)).to.eql([2, 2, 4, 0, 4]);
  });
});
