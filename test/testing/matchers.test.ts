import { AssertionError, expect, use } from "chai";
import fc from "fast-check";
import { count, entries, Err, None, of, Ok, range, repeat, Result, Some } from "../../src/index.js";
import { iterChai, matching, spy } from "../../src/testing/index.js";
import { runs } from "../support/length.js";
import { Probe, thrownBy } from "../support/probe.js";

use(iterChai);

const odd = matching((n: number) => n % 2 === 1, "odd");
const PAIRS = [
  ["a", 1],
  ["b", { n: 2 }],
];

// Subject, matcher, arguments, pulls, and the message if the plain assertion fails.
const CASES: [unknown[] | "endless", string, unknown[], number, string?][] = [
  [[], "yieldNothing", [], 1],
  ["endless", "yieldNothing", [], 1, "expected [+0, …] to yield nothing: it yielded more"],
  [[1, 2], "yieldCount", [2], 3],
  [[1], "yieldCount", [2], 2, "expected [1] to yield 2 items: it ended after 1"],
  ["endless", "yieldCount", [1], 2, "expected [+0, 1, …] to yield 1 item: it yielded more"],
  [[{ a: [1] }, undefined, NaN], "yieldExactly", [[{ a: [odd] }, undefined, NaN]], 4],
  [
    [1, 2, 3],
    "yieldExactly",
    [[1, odd, 3]],
    2,
    "expected [1, 2, …] to yield exactly [1, <odd>, 3]: index 1 is 2, not <odd>",
  ],
  [
    [1],
    "yieldExactly",
    [[1, undefined]],
    2,
    "expected [1] to yield exactly [1, undefined]: it ended at index 1, missing [undefined]",
  ],
  [
    "endless",
    "yieldExactly",
    [[0]],
    2,
    "expected [+0, 1, …] to yield exactly [+0]: index 1 is an extra 1",
  ],
  [[2, 1, 1], "yieldMembers", [[1, 2, 1]], 4],
  [
    [1, 2, 2],
    "yieldMembers",
    [[1, 1, 2]],
    4,
    "expected [1, 2, 2] to yield the members [1, 1, 2]: missing [1], extra [2]",
  ],
  ["endless", "yieldMembers", [[0]], 2, "expected [+0, 1, …] to yield the members [+0]: extra [1]"],
  ["endless", "yieldItem", [3], 4],
  [[Some("a")], "yieldItem", [Err(1)], 2, "expected [Some('a')] to yield Err(1): nothing matched"],
  ["endless", "yieldItems", [[odd, 1, 0]], 4],
  ["endless", "yieldItems", [[]], 0],
  [[1, 2], "yieldItems", [[1, 1]], 3, "expected [1, 2] to yield the items [1, 1]: missing [1]"],
  [[1, 3], "yieldOnly", [odd], 3],
  [[1, 2, 3], "yieldOnly", [1], 2, "expected [1, 2, …] to yield only 1: index 1 is 2"],
  [PAIRS, "yieldKey", ["a"], 1],
  [[["a", 1]], "yieldKey", [1], 2, "expected [[ 'a', 1 ]] to yield the key 1: nothing matched"],
  [PAIRS, "yieldEntry", ["b", { n: 2 }], 2],
  [
    [["a", 1]],
    "yieldEntry",
    ["a", undefined],
    2,
    "expected [[ 'a', 1 ]] to yield the entry ['a', undefined]: nothing matched",
  ],
];

describe("iterChai on sources", () => {
  for (const [items, method, args, pulls, message] of CASES) {
    it(message ?? `${method} passes on ${JSON.stringify(items)}`, () => {
      const [plain, negated] = [0, 1].map(() =>
        spy<unknown>(items === "endless" ? count() : items),
      );
      const outcome = (assertion: any) =>
        Result.try(() => assertion[method](...args)).err().value as Error | undefined;
      const [failure, negatedFailure] = [
        outcome(expect(plain).to),
        outcome(expect(negated).to.not),
      ];
      expect(failure?.message).to.equal(message);
      expect(failure ?? negatedFailure).to.be.instanceOf(AssertionError);
      expect(String(negatedFailure)).to.match(message ? /^undefined$/ : /\] not to yield/);
      expect([plain.pulls, plain.closes, negated.closes]).to.eql([pulls, 1, 1]);
      expect(negated.pulls).to.be.at.most(pulls);
    });
  }

  it("takes native iterables and generators, and closes them", () => {
    let closed = false;
    function* endless() {
      try {
        for (;;) yield 1;
      } finally {
        closed = true;
      }
    }
    expect(endless()).to.yieldItem(1);
    expect(new Map([["a", 1]])).to.yieldEntry("a", odd);
    expect("ab").to.yieldExactly(of("a", "b"));
    expect(closed).to.equal(true);
  });

  it("yieldItem makes the match the subject", () => {
    expect(entries({ a: 2, b: 3 }))
      .to.yieldItem([matching(Boolean), odd])
      .that.eql(["b", 3]);
  });

  it("finds an assignment that greedy matching misses", () => {
    const wanted = [
      matching((s: string) => s.startsWith("a")),
      matching((s: string) => s.endsWith("b")),
    ];
    expect(["ab", "ac"]).to.yieldMembers(wanted).and.yieldItems(wanted);
  });

  it("finds an assignment exactly when trying every order does", () => {
    const fitsAll = (items: number[], sets: number[][]): boolean =>
      sets.length === 0 ||
      items.some(
        (item, i) =>
          sets[0].includes(item) &&
          fitsAll(
            items.filter((_, j) => j !== i),
            sets.slice(1),
          ),
      );
    const list = fc.array(fc.nat(4), { maxLength: 5 });
    fc.assert(
      fc.property(list, fc.array(list, { maxLength: 4 }), (items, sets) => {
        const wanted = sets.map((set) => matching((n: number) => set.includes(n)));
        expect(Result.try(() => expect(items).to.yieldItems(wanted)).isOk()).to.equal(
          fitsAll(items, sets),
        );
        expect(Result.try(() => expect(items).to.yieldMembers(wanted)).isOk()).to.equal(
          fitsAll(items, sets) && items.length === sets.length,
        );
      }),
      { numRuns: runs(1000) },
    );
  });

  it("sets actual and expected for a diff, with only the real differences", () => {
    const diff = (check: () => unknown) =>
      (({ actual, expected, showDiff }) => [actual, expected, showDiff])(thrownBy(check));
    expect(diff(() => expect([1, 2]).to.yieldExactly([odd, 3]))).to.eql([[1, 2], [1, 3], true]);
    expect(diff(() => expect([3, 9, 2]).to.yieldMembers([2, 4, 3]))).to.eql([
      [3, 9, 2],
      [3, 2, 4],
      true,
    ]);
    expect(diff(() => expect(Some(1)).to.be.none())).to.eql([Some(1), None, true]);
  });

  it("shortens a long list, keeps a custom message, and shows chai's placeholders as text", () => {
    expect(() => expect(range(1, 100), "ids").to.yieldItem(0)).to.throw(
      /^ids: expected \[1, .* 10, \(79 more\), 90, .* 99\] to/,
    );
    expect(thrownBy(() => expect(["#{this}"]).to.yieldNothing()).message).to.contain("{this}'");
  });

  it("gives up on endless input, negated or not, at an adjustable limit", () => {
    expect(() => expect(count()).to.yieldItem(-1)).to.throw("gave up undecided after 100000 items");
    iterChai.maxItems = 3;
    try {
      for (const side of ["to", "not"] as const) {
        const source = spy(repeat(1));
        expect(() => expect(source)[side].yieldOnly(1)).to.throw(
          RangeError,
          "after 3 items; if the source does end, raise iterChai.maxItems",
        );
        expect(source.closes).to.equal(1);
      }
      expect(range(3)).to.not.yieldItem(9);
      expect(range(9)).to.yieldCount(9);
    } finally {
      iterChai.maxItems = 100_000;
    }
  });

  it("a usage error is a TypeError, negated or not", () => {
    for (const side of ["to", "not"] as const) {
      expect(() => expect(5)[side].yieldNothing()).to.throw(
        TypeError,
        "yieldNothing: the subject must be an iterable or an iterator, got 5",
      );
      expect(() => expect([1])[side].yieldKey(1)).to.throw(
        TypeError,
        "yieldKey: each item must be a pair",
      );
      expect(() => expect([])[side].yieldOnly(1)).to.throw(TypeError, "the source is empty");
      expect(() => expect([])[side].yieldExactly(1 as never)).to.throw(TypeError, "items must be");
      expect(() => expect([])[side].yieldCount("1" as never)).to.throw(TypeError, "n must be");
      expect(() => expect(Ok(1))[side].someOf(1)).to.throw(TypeError, "must be an Option");
      expect(() => expect(None)[side].errOf(1)).to.throw(TypeError, "must be a Result");
    }
  });

  it("a failing cleanup does not mask a failure, and is reported otherwise", () => {
    expect(() => expect(new Probe([1], { failClose: true })).to.yieldNothing()).to.throw(
      AssertionError,
    );
    expect(() => expect(new Probe([1], { failClose: true })).to.yieldItem(1)).to.throw(
      "close failed",
    );
  });
});

describe("iterChai on values", () => {
  it("compares deeply, with matchers", () => {
    expect(Some({ n: 1 }))
      .to.be.someOf({ n: odd })
      .and.not.none();
    expect(None).to.be.none().and.not.someOf(undefined);
    expect(Ok([1]))
      .to.be.okOf([1])
      .and.not.errOf([1]);
    expect(Err(3)).to.be.errOf(odd).and.not.okOf(3);
  });

  it("explains a failure", () => {
    expect(() => expect(Ok("a")).to.be.errOf(odd)).to.throw("expected Ok('a') to be Err(<odd>)");
    expect(() => expect(None).to.not.be.none()).to.throw("expected None not to be None");
    expect(String(matching(Number.isInteger))).to.equal("<isInteger>");
  });
});

describe("a matcher on an iterator that an earlier one has read", () => {
  it("throws, with or without not, where it would have found nothing", () => {
    const numbers = of(1, 2);
    expect(numbers).to.yieldCount(2);
    expect(() => expect(numbers).to.yieldNothing()).to.throw(TypeError, "read to its end");
    expect(() => expect(numbers).not.to.yieldItem(1)).to.throw(TypeError, "read to its end");
  });
});
