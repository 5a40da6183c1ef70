import { expect } from "chai";
import * as built from "nextiter";
import * as source from "../../src/index.js";
import { itInside } from "../support/source.js";

describe("two copies of the package", () => {
  itInside("recognise each other's values", () => {
    expect(built.None).to.not.equal(source.None);
    expect([source.Option.is(built.None), source.Result.is(built.Err(1))]).to.eql([true, true]);
    expect(source.from({ next: () => built.None }).collect()).to.eql([]);
  });

  it("read and close each other's iterators, started or not", () => {
    const [read, unread] = [0, 1].map(() => built.count().onClose(() => {}));
    expect(source.chain(read, unread).take(2).collect()).to.eql([0, 1]);
    expect([read.closed, unread.closed]).to.eql([true, true]);
  });

  const READERS: Record<string, (other: any) => source.Iter<unknown>> = {
    MapIter: (other) => new source.MapIter(other, Number),
    FilterIter: (other) => new source.FilterIter(other, Boolean),
    TakeIter: (other) => new source.TakeIter(other, 9),
    DropIter: (other) => new source.DropIter(other, 0),
    ChainIter: (other) => new source.ChainIter(other),
  };
  for (const [name, read] of Object.entries(READERS)) {
    it(`${name} finds the end of the other copy's stages, and closes them`, () => {
      const root = built.from([1]).onClose(() => {});
      const iter = read(root.filter(Boolean).map(Number));
      expect([iter.next(), iter.next()]).to.eql([source.Some(1), source.None]);
      expect(root.closed).to.equal(true);
    });
  }
});
