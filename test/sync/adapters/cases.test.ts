import { expect } from "chai";
import {
  count,
  Err,
  from,
  fromPush,
  interleaveShortest,
  keys,
  None,
  of,
} from "../../../src/index.js";
import { Ok, range, repeat, Some, zip, zipLongest, zipStrict } from "../../../src/index.js";
import { add, isEven, isOdd, isZero } from "../../../src/ops/index.js";
import { Probe, stepAll } from "../../support/probe.js";

describe("worked values of the adapters", () => {
  const CASES: [() => Iterable<unknown>, unknown[]][] = [
    [() => [count().take(4).fold(0, add)], [6]],
    [() => of(1, 2).cycle().take(5), [1, 2, 1, 2, 1]],
    [
      () => zip(count().filter(isEven), count().filter(isOdd)).take(3),
      [
        [0, 1],
        [2, 3],
        [4, 5],
      ],
    ],
    [
      () =>
        count()
          .take(6)
          .filterMap((x) => (x % 2 ? Some(x * 3) : None)),
      [3, 9, 15],
    ],
    [
      () => of(1, 2, 0, 3, 4, 0, 5).splitBefore(isZero),
      [
        [1, 2],
        [0, 3, 4],
        [0, 5],
      ],
    ],
    [() => of(1, 1, 2, 2, 3, 1).dedup(), [1, 2, 3, 1]],
    [() => of(0, 1, 1, 2, 3, 0, 0, 12).unique((x) => x % 3), [0, 1, 2]],
    [() => of(0, 3, 2, 3, 4).subtract([0, 4]), [3, 2, 3]],
    [() => [of(1, 2, 3).compare([1, 2, 4])], [-1]],
    [() => of(10, 9, 1).sorted(), [1, 9, 10]],
    [() => of(10n, 9n).sorted(), [9n, 10n]],
    [() => of(new Date(2), new Date(1)).sorted(), [new Date(1), new Date(2)]],
    [
      () =>
        repeat<number[]>([], 50_000)
          .chain([[9]])
          .flatten(),
      [9],
    ],
    [
      () => zipLongest([7, 8], ["x"]),
      [
        [Some(7), Some("x")],
        [Some(8), None],
      ],
    ],
    [() => of(2, 5).intersect(count()), [2, 5]],
    [() => keys({ keys: () => 1 }), ["keys"]],
    [() => zipStrict().chain(zipLongest(), interleaveShortest()), []],
  ];
  for (const [make, items] of CASES) {
    it(
      String(make).replace(/\(0, \w+\.(\w+)\)/g, "$1"),
      () => void expect([...make()]).to.eql(items),
    );
  }

  it("untilErr keeps the error for after the loop", () => {
    const values = of(Ok(1), Err("boom"), Ok(2)).untilErr();
    expect([values.error, [...values], values.error]).to.eql([None, [1], Some("boom")]);
  });

  it("zipStrict says which source was short", () => {
    expect(() => zipStrict([1], []).collect()).to.throw(
      "source 2 ended after 0 items, but source 1",
    );
    expect(() => zipStrict([1], [1, 2]).collect()).to.throw(
      "source 1 ended after 1 items, but source 2",
    );
  });

  it("flattenDeep takes any depth and a repeated value, and rejects a cycle", () => {
    const deep = range(50_000).fold<unknown[]>([9], (inner) => [inner]);
    expect(of(deep, deep).flattenDeep().collect()).to.eql([9, 9]);
    const loop: unknown[] = [1];
    loop.push([loop]);
    expect(() => from(loop).flattenDeep().collect()).to.throw(TypeError, "cycle");
  });

  it("flatMap closes a source that its callback made after closing the pipeline", () => {
    const inner = new Probe([1]);
    const iter: any = of(1).flatMap(() => (iter.close(), inner));
    expect([iter.next(), inner.closes]).to.eql([None, 1]);
  });

  it("groups are fresh arrays", () => {
    const windows = range(4)
      .windows(2)
      .tap((window) => window.fill(9, 1));
    expect(windows.collect()).to.eql([
      [0, 9],
      [1, 9],
      [2, 9],
    ]);
  });

  it("caught catches upstream only, also a failing cleanup", () => {
    const probe = new Probe([1], { failClose: true });
    expect(from(probe).caught().collect()).to.eql([Ok(1), Err(probe.closeError)]);
    expect(() =>
      of("{")
        .caught()
        .forEach((text) => JSON.parse(text.unwrap())),
    ).to.throw(SyntaxError);
  });

  it("a consumer drives an endless push producer through one-source adapters", () => {
    const endless = fromPush<number>((emit) => {
      for (let n = 0; emit(n); n++);
    });
    const piped = endless
      .flatMap((n) => [n])
      .intersperse(0)
      .unique()
      .chunks(2)
      .caught();
    expect(piped.nth(1)).to.eql(Some(Ok([2, 3])));
  });

  it("only the callbacks that arrays have get an index", () => {
    const indexed = "map filter flatMap forEach find findLast findIndex findLastIndex some every";
    const plain =
      "exclude tap takeWhile dropWhile chunkBy splitBefore unique sortedBy keyBy groupBy partition minBy maxBy none";
    for (const [methods, wanted] of [
      [indexed, [7, 0]],
      [plain, [7]],
    ] as const) {
      for (const method of methods.split(" ")) {
        let got: unknown;
        (of(7) as any)[method]((...args: unknown[]) => (got = args))?.next?.();
        expect(got, method).to.eql(wanted);
      }
    }
  });
});

describe("sharing a source", () => {
  it("tee closes the source with the last branch", () => {
    const probe = new Probe([1, 2, 3]);
    const [a, b, c] = from(probe).tee(3);
    a.close();
    expect([b.first(), probe.closes]).to.eql([Some(1), 0]);
    expect([c.nth(1), probe.closes, probe.pulls]).to.eql([Some(2), 1, 2]);
  });

  it("every branch and every replay meets the source's error, after the items before it", () => {
    const [teed, memoized] = [0, 1].map(() => new Probe([1, 2], { throwAt: 1 }));
    const memo = from(memoized).memoize();
    for (const reader of from(teed).tee())
      expect(stepAll(reader.caught())).to.eql([Ok(1), Err(teed.pullError)]);
    for (const reader of [memo.iter(), memo.iter()])
      expect(() => reader.count()).to.throw(memoized.pullError);
  });

  it("memoize pulls each item once, when first needed, until it is closed", () => {
    const probe = new Probe([1, 2, 3]);
    {
      using memo = from(probe).memoize();
      expect([memo.iter().first(), memo.iter().take(2).collect()]).to.eql([Some(1), [1, 2]]);
      expect(probe).to.include({ pulls: 2, closes: 0 });
    }
    expect(probe.closes).to.equal(1);
  });
});
