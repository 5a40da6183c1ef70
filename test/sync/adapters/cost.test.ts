import { expect } from "chai";
import { count, type Iter, mergeSorted, range } from "../../../src/index.js";
import { Watched } from "../../support/memory.js";

const LONG = 200_000;

describe("cost fits the job", () => {
  it("the set operations hash: comparing every pair would not finish", () => {
    const sizes = [
      range(LONG).unique(),
      range(LONG).intersect(range(LONG).reverse()),
      range(2 * LONG).subtract(range(LONG)),
      range(LONG).union(range(LONG)),
    ].map((iter: Iter<number>) => iter.count());
    expect(sizes).to.eql([LONG, LONG, LONG, LONG]);
  });

  const HOLD_ABOUT_TEN: Record<string, (items: Iter<object>) => Iter<unknown>> = {
    dropLast: (items) => items.dropLast(10),
    windows: (items) => items.windows(10),
    "tee with a gap": (items) => items.pipe((self, [a, b] = self.tee()) => a.drop(10).zip(b)),
    "tee with a closed branch": (items) => {
      const [closed, open] = items.tee();
      closed.close();
      return Object.assign(open.dropLast(10), { closed });
    },
  };
  for (const [name, adapt] of Object.entries(HOLD_ABOUT_TEN)) {
    it(`${name} holds only what it must`, async () => {
      const watched = new Watched();
      const iter = adapt(count().map(watched.make));
      iter.byRef().nth(5000);
      expect(await watched.alive()).to.be.within(9, 12);
      iter.close();
    });
  }

  it("reverse lets go of what it has delivered", async () => {
    const watched = new Watched();
    const iter = range(1000).map(watched.make).reverse();
    iter.byRef().nth(989);
    expect(await watched.alive()).to.be.within(10, 11);
    iter.close();
  });

  it("sortedBy, minBy and maxBy call the key once per item", () => {
    let calls = 0;
    const key = (n: number) => (calls++, (n * 37) % 101);
    range(100).sortedBy(key).collect();
    range(100).minBy(key);
    range(100).maxBy(key);
    expect(calls).to.equal(300);
  });

  it("mergeSorted takes O(log k) comparisons an item", () => {
    let comparisons = 0;
    const sources = range(256).map((start) => count(start, 256).take(10));
    expect(mergeSorted(sources, (a, b) => (comparisons++, a - b)).equals(range(2560))).to.equal(
      true,
    );
    expect(comparisons / 2560).to.be.at.most(2 * 8);
  });

  it("shuffle gives each order equally often, over an even grid of random numbers", () => {
    const orders = range(12 ** 3)
      .map((cell) => {
        const draws = [cell % 12, Math.floor(cell / 12) % 12, Math.floor(cell / 144)];
        return range(4)
          .shuffle(() => (draws.pop()! + 0.5) / 12)
          .join("");
      })
      .groupBy(String);
    expect([...orders.values()].map((same) => same.length)).to.eql(Array(24).fill(72));
  });
});
