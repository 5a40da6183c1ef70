import { expect } from "chai";
import * as sync from "../../../src/index.js";
import { entries, keys, of, permutations, range, values } from "../../../src/index.js";
import { rejection } from "../../support/async.js";
import { Probe } from "../../support/probe.js";
import { asyncSide } from "../../support/sides.js";

for (const [side, lib] of Object.entries<any>({ sync, async: asyncSide })) {
  describe(`a list of sources, ${side}`, () => {
    const full = new Error("the disk is full");
    function* runs(made: Probe<number>[], failAt = -1) {
      for (let n = 0; n < 3; n++) {
        if (n === failAt) throw full;
        yield made[made.push(new Probe([n, n + 3])) - 1];
      }
    }

    it("that is an iterator is read by mergeSorted at the first pull", async () => {
      const made: Probe<number>[] = [];
      const merged = lib.mergeSorted(runs(made));
      expect(made).to.eql([]);
      expect(await merged.collect()).to.eql([0, 1, 2, 3, 4, 5]);
    });

    it("that fails has its sources closed, and then the cleanup downstream runs", async () => {
      const made: Probe<number>[] = [];
      let closes: number[] = [];
      const merged = lib
        .mergeSorted(runs(made, 2))
        .onClose(() => (closes = made.map((each) => each.closes)));
      expect(await rejection((async () => merged.collect())())).to.equal(full);
      expect(closes).to.eql([1, 1]);
    });

    it("that was never read is closed", async () => {
      const [unread, refused] = [new Probe([[1]]), new Probe([[1]])];
      await lib.mergeSorted(sync.from(unread)).close();
      expect(() => lib.mergeSorted(sync.from(refused), 1)).to.throw(TypeError);
      expect([unread.closes, refused.closes]).to.eql([1, 1]);
    });

    it("that closes the merge while it is read has its sources closed", async () => {
      const probe = new Probe([1]);
      const merged: any = lib.mergeSorted(of(probe).tap(() => void merged.close()));
      expect([await merged.collect(), probe.closes]).to.eql([[], 1]);
    });

    const many = () => Array.from({ length: 70_000 }, (_, n) => [n]);
    for (const name of "chain zip zipLongest zipStrict interleave interleaveShortest".split(" ")) {
      it(`may be as long as a call can take: ${name}`, async () => {
        expect((await lib[name](...many()).collect()).flat()).to.have.length(70_000);
      });
    }
    for (const name of ["chain", "zip"]) {
      it(`may be as long as a call can take: the method ${name}`, async () => {
        expect(
          (
            await lib
              .from([0])
              [name](...many())
              .collect()
          ).flat(),
        ).to.have.length(70_001);
      });
    }
  });

  describe(`null among strings comes last, ${side}`, () => {
    it("in isSorted", async () => {
      expect(await lib.from(["c", null, "a"]).isSorted()).to.equal(false);
      expect(await lib.from(["", "5", "a", null, undefined]).isSorted()).to.equal(true);
    });

    it("in sortedBy, from any order", async () => {
      for (const column of permutations(["", "10", "a", null]).collect()) {
        const sorted = lib.from(column).sortedBy((cell: unknown) => cell);
        expect(await sorted.collect()).to.eql(["", "10", "a", null]);
      }
    });

    it("but among numbers it is 0, as for <", async () => {
      expect(await lib.from([1, null, -1]).sorted().collect()).to.eql([-1, null, 1]);
    });
  });
}

describe("entries, keys and values", () => {
  for (const view of [entries, keys, values] as ((from: object) => sync.Iter<unknown>)[]) {
    it(`${view.name} refuses an iterator, a stream and a promise`, () => {
      const others = [
        of(1),
        [1].values(),
        asyncSide.from([1]),
        new ReadableStream(),
        Promise.resolve({}),
      ];
      for (const other of others) expect(() => view(other)).to.throw(TypeError, "must be a record");
    });
  }

  it("close an Iter that they refuse", () => {
    const probe = new Probe([1]);
    expect(() => values(sync.from(probe))).to.throw(TypeError);
    expect(probe.closes).to.equal(1);
  });

  it("read a record that has a next or a then", () => {
    expect(keys({ next() {}, then() {} }).collect()).to.eql(["next", "then"]);
  });
});

describe("permutations", () => {
  it("does not go through the pool for each item", () => {
    // Any copy of the pool, by a spread or a loop, calls this.
    const iterate = Array.prototype[Symbol.iterator];
    let copied = 0;
    const pairs = permutations(range(1000), 2);
    pairs.next();
    Array.prototype[Symbol.iterator] = function () {
      copied += this.length;
      return iterate.call(this);
    };
    try {
      pairs.take(100).count();
    } finally {
      Array.prototype[Symbol.iterator] = iterate;
    }
    expect(copied).to.be.below(1000);
  });
});
