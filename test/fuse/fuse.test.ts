import { expect } from "chai";
import fc from "fast-check";
import { pipeline } from "../../src/fuse/index.js";
import { from, fromPush, None, Result, Some } from "../../src/index.js";
import { type Faults, Rig } from "../laws/rig.js";
import { runs } from "../support/length.js";
import { output } from "../support/run.js";

/** A number for any item, including the pairs of `enumerate`. */
const size = (item: unknown): number =>
  Array.isArray(item) ? item[0] + size(item[1]) : Number(item ?? 0);
const test =
  (n: number) =>
  (item: unknown, i = 0) =>
    (size(item) + i) % (n + 2);

type Call = (target: any, rig: Rig, n: number) => any;
const by =
  (method: string): Call =>
  (target, rig, n) =>
    target[method](rig.fn(test(n)));

const STAGES: Record<string, Call> = {
  ...Object.fromEntries(
    "map filter exclude takeWhile dropWhile tap".split(" ").map((name) => [name, by(name)]),
  ),
  filterMap: (p, rig, n) => p.filterMap(rig.fn((item) => (test(n)(item) ? Some(undefined) : None))),
  flatMap: (p, rig, n) => p.flatMap(rig.fn((item, i) => [item, i, 7].slice(test(n)(item)))),
  flatMapOfSources: (p, rig, n) =>
    p.flatMap(rig.fn((item, i) => rig.source([item, i].slice(test(n)(i))))),
  flatMapOfCursors: (p, rig) => p.flatMap((item: unknown) => from(rig.source([item])).peekable()),
  take: (p, _, n) => p.take(n),
  drop: (p, _, n) => p.drop(n),
  enumerate: (p, _, n) => p.enumerate(n),
};
const ENDS: Record<string, Call> = {
  ...Object.fromEntries("forEach find some every".split(" ").map((name) => [name, by(name)])),
  collect: (p) => p.collect(),
  fold: (p, rig, n) =>
    p.fold(
      n,
      rig.fn((total, item) => total * 2 + size(item)),
    ),
  count: (p) => p.count(),
  sum: (p) => p.sum(),
};

const calls = (table: Record<string, Call>) =>
  fc.tuple(fc.constantFrom(...Object.keys(table)), fc.nat(4));
const rarely = (most: number) => fc.option(fc.nat(most), { nil: undefined, freq: 2 });
const scenarios = fc.record({
  stages: fc.array(calls(STAGES), { maxLength: 6 }),
  end: calls(ENDS),
  items: fc.array(fc.option(fc.nat(9), { nil: undefined })),
  asArray: fc.boolean(),
  throwAtCall: rarely(40),
  throwAt: rarely(12),
  failClose: fc.subarray([0, 1, 2]),
});

const describeError = (error: any): unknown => error.errors?.map(describeError) ?? error.message;

describe("a fused pipeline", () => {
  it("has the results, errors, callback order, pulls and closes of the ordinary adapters", () => {
    fc.assert(
      fc.property(scenarios, ({ stages, end, items, asArray, throwAtCall, throwAt, failClose }) => {
        const faults: Faults = {
          throwAtCall,
          source: (n) => ({ throwAt, failClose: failClose.includes(n) }),
        };
        const [ordinary, fused] = [false, true].map((fuse) => {
          const rig = new Rig(faults);
          const source = asArray ? items : rig.source(items);
          const build = (start: unknown) =>
            ENDS[end[0]](
              stages.reduce((p, [name, n]) => STAGES[name](p, rig, n), start),
              rig,
              end[1],
            );
          const outcome = Result.try(() =>
            fuse ? build(pipeline())(source) : build(from(source)),
          );
          return [outcome.mapErr(describeError), rig.log];
        });
        expect(fused).to.eql(ordinary);
      }),
      { numRuns: runs(3000) },
    );
  });

  it("is immutable, and starts each run afresh, even from inside another", () => {
    const base = pipeline<number>().drop(1);
    const [firstTwo, total] = [base.take(2).enumerate().collect(), base.sum()];
    expect([firstTwo([1, 2, 3, 4]), firstTwo(new Set([5, 6])), total([1, 2, 3])]).to.eql([
      [
        [0, 2],
        [1, 3],
      ],
      [[0, 6]],
      5,
    ]);
    const deepSum: (nested: unknown[]) => number = pipeline<unknown>()
      .map((x) => (Array.isArray(x) ? deepSum(x) : Number(x)))
      .sum();
    expect(deepSum([1, [2, [3]], 4])).to.equal(10);
  });

  it("drives an endless push producer", () => {
    const endless = fromPush<number>((emit) => {
      while (emit(1));
    });
    expect(pipeline<number>().take(3).sum()(endless)).to.equal(3);
  });

  it("rejects a bad argument at the call, in the words of Iter", () => {
    expect(() => pipeline().map(1 as never)).to.throw(
      TypeError,
      "map: fn must be a function, got 1",
    );
    expect(() => pipeline().take("1); evil(" as never)).to.throw(RangeError, "take: count");
    expect(() => pipeline().fold(0, null as never)).to.throw(TypeError, "fold: fn");
    expect(() => pipeline().count()(null as never)).to.throw(TypeError, "pipeline: source must be");
    expect(() =>
      pipeline()
        .flatMap(String as never)
        .count()([1]),
    ).to.throw(TypeError, "other than a string");
  });
});

describe("generating code", () => {
  /** Builds two pipelines of one shape while `Function` is replaced, and runs them. */
  function buildWith(construct: (real: FunctionConstructor, args: string[]) => object): unknown[] {
    const real = Function;
    globalThis.Function = new Proxy(real, { construct });
    try {
      return [0, 1]
        .map(() =>
          pipeline<string>()
            .take(987_654)
            .fold("secret", (a, b) => a + b + "marker"),
        )
        .map((run) => run(["!"]));
    } finally {
      globalThis.Function = real;
    }
  }

  it("happens once per pipeline, with distinct text that holds none of the arguments", () => {
    const texts: string[] = [];
    const results = buildWith((real, args) => (texts.push(args.join()), real(...args)));
    expect([results, new Set(texts).size, texts.length]).to.eql([
      ["secret!marker", "secret!marker"],
      2,
      2,
    ]);
    expect(texts.join()).to.not.match(/secret|marker|987/);
  });

  it("hides no error but a refusal", () => {
    expect(() => buildWith(() => JSON.parse("{"))).to.throw(SyntaxError);
  });

  it("falls back, with the same results, where it is forbidden", () => {
    const mocha = [
      require.resolve("mocha/bin/mocha.js"),
      "--no-config",
      "--no-timeout",
      "-r",
      "ts-node/register/transpile-only",
    ];
    const args = [
      "--disallow-code-generation-from-strings",
      ...mocha,
      "-r",
      "test/support/setup.ts",
      __filename,
      "-f",
      "a fused pipeline",
    ];
    expect(output(process.execPath, args)).to.contain("4 passing");
  });
});
