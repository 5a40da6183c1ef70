import { expect } from "chai";
import { pipeline } from "../../src/fuse/index.js";
import * as sync from "../../src/index.js";
import { Err, None, Ok, Result, Some } from "../../src/index.js";
import { rejection } from "../support/async.js";
import { asyncSide } from "../support/sides.js";

const thrown = async (use: () => unknown) => String(await rejection((async () => use())()));

for (const [side, { from }] of Object.entries<any>({ sync, async: asyncSide })) {
  describe(`an argument that only the native method takes, ${side}`, () => {
    it("is refused", async () => {
      expect(await thrown(() => from([1, 2]).includes(1, 1))).to.contain(
        "includes: takes no argument such as 1",
      );
      expect(await thrown(() => from([1]).windows(3, "allow-partial"))).to.contain(
        "windows: takes no",
      );
      expect(await thrown(() => from([[[1]]]).flatten(2))).to.contain("use flattenDeep");
    });

    it("may have the value that changes nothing", async () => {
      expect(await from([1]).includes(1, 0)).to.equal(true);
      expect(await from([1]).windows(1, "only-full").flatten(1).collect()).to.eql([1]);
    });
  });

  describe(`what has no order loses both ways, ${side}`, () => {
    it("by a key", async () => {
      for (const texts of [
        ["3", "n/a", "7"],
        ["n/a", "7", "3"],
      ])
        expect([await from(texts).minBy(Number), await from(texts).maxBy(Number)]).to.eql([
          Some("3"),
          Some("7"),
        ]);
    });

    for (const [odd, low, high] of [
      [NaN, 1, 2],
      [undefined, 1, 2],
      [null, "a", "b"],
      [new Date(NaN), new Date(1), new Date(2)],
    ]) {
      it(`as an item: ${odd}`, async () => {
        for (const items of [
          [odd, low, high],
          [high, odd, low],
          [low, high, odd],
        ]) {
          expect([await from(items).min(), await from(items).max()]).to.eql([
            Some(low),
            Some(high),
          ]);
          expect(await from(items).largest(3)).to.eql([high, low, odd]);
          expect(await from(items).smallest(2)).to.eql([low, high]);
        }
      });
    }

    it("unless there is nothing else", async () =>
      expect(await from([NaN]).max()).to.eql(Some(NaN)));
  });

  describe(`an Err is not replaced by a failing cleanup, ${side}`, () => {
    const rows = () => from([Ok(1), Err("bad row")]).onClose(() => JSON.parse("{"));

    it("in a consumer that stops at it", async () => {
      const answers = [
        rows().tryCollect(),
        rows().tryFold(0, (_: unknown, row: any) => row),
        rows().tryForEach((row: any) => row),
      ];
      expect(await Promise.all(answers)).to.eql(answers.map(() => Err("bad row")));
    });

    it("in untilErr", async () => {
      const values = rows().untilErr();
      expect([await values.collect(), values.error]).to.eql([[1], Some("bad row")]);
    });

    it("though with no Err, the cleanup's failure is thrown", async () => {
      expect(await thrown(() => rows().take(1).tryCollect())).to.contain("SyntaxError");
      expect(await thrown(() => rows().take(1).untilErr().count())).to.contain("SyntaxError");
    });
  });
}

describe("Result.all", () => {
  it("gives the Err of an iterator whose cleanup fails", () => {
    expect(Result.all(sync.of(Err("bad")).onClose(() => JSON.parse("{")))).to.eql(Err("bad"));
  });
});

describe("an Option or a Result in the place of its value", () => {
  for (const value of [Some(3), None, Ok(3), Err(3)] as any[]) {
    it(`${value} is refused by + and >, and still prints`, () => {
      for (const use of [() => value + 1, () => value > 1, () => Math.max(value)])
        expect(use).to.throw(TypeError, "unwrap it");
      expect([String(value), [value].join()]).to.eql([`${value}`, `${value}`]);
    });
  }
});

describe("the fold of a fused pipeline", () => {
  const push = (all: number[], n: number) => (all.push(n), all);

  it("refuses an object that every run would share", () => {
    expect(() => pipeline<number>().fold([] as never, push)).to.throw(TypeError, "() => []");
  });

  it("starts each run from what a function makes", () => {
    const gather = pipeline<number>().fold((): number[] => [], push);
    expect([gather([1]), gather(sync.of(2))]).to.eql([[1], [2]]);
  });
});
