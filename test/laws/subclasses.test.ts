import { expect } from "chai";
import { AsyncIter, AsyncPeekableIter, fromAsync } from "../../src/async.js";
import { readerOf } from "../../src/contract/overrides.js";
import {
  CharsIter,
  from,
  Iter,
  LiftIter,
  MapIter,
  Option,
  PeekableIter,
  Some,
} from "../../src/index.js";
import { tick } from "../support/async.js";
import { Probe, stepAll } from "../support/probe.js";
import { Rig } from "./rig.js";
import { ROWS } from "./sync-table.js";
import { itInside } from "../support/source.js";

/** The ways in which the library reads an iterator, on either side. Each gives the items. */
const READS: Record<string, (iter: any) => unknown> = {
  collect: (iter) => iter.collect(),
  fold: (iter) => iter.fold([], (all: unknown[], item: unknown) => [...all, item]),
  "a consumer": async (iter) => [...(await iter.toSet())],
  "a fused adapter": (iter) => iter.take(9).collect(),
  "another adapter": (iter) => iter.dedup().collect(),
  "a cursor": (iter) => iter.peekable().collect(),
  chain: (iter) => iter.chain([]).collect(),
  tee: (iter) => iter.tee(1)[0].collect(),
  fromAsync: (iter) => fromAsync(iter).collect(),
  async toPush(iter) {
    const all: unknown[] = [];
    await iter.toPush()((item: unknown) => void all.push(item));
    return all;
  },
  async "a loop"(iter) {
    const all = [];
    for await (const item of iter) all.push(item);
    return all;
  },
};

const doubling = (Base: any): any =>
  class extends Base {
    next() {
      const double = (option: any) => option.map((item: any) => item + item);
      const step = super.next();
      return step instanceof Promise ? step.then(double) : double(step);
    }
  };

const logging = (Base: any, log: string[], method: PropertyKey = "close"): any =>
  class extends Base {
    [method]() {
      log.push("closed");
      return super[method]();
    }
  };

describe("a subclass of a built-in class", () => {
  for (const [way, read] of Object.entries(READS)) {
    it(`is read through its own next: ${way}`, async () => {
      for (const Base of [LiftIter, PeekableIter, AsyncPeekableIter]) {
        expect(await read(new (doubling(Base))([1, 2]))).to.eql([2, 4]);
      }
      expect(await read(new (doubling(MapIter))([1, 2], String))).to.eql(["11", "22"]);
      expect(await read(new (doubling(CharsIter))("ab"))).to.eql(["aa", "bb"]);
    });

    it(`is closed once, through its own close or dispose: ${way}`, async () => {
      for (const [Base, method] of [
        [PeekableIter, "close"],
        [PeekableIter, Symbol.dispose],
        [AsyncPeekableIter, "close"],
        [AsyncPeekableIter, Symbol.asyncDispose],
      ] as const) {
        const [log, probe] = [[], new Probe([1, 2])];
        {
          await using iter = new (logging(Base, log, method))(probe);
          expect(await read(iter)).to.eql([1, 2]);
        }
        expect([log, probe.closes]).to.eql([["closed"], 1]);
      }
    });
  }

  for (const [way, read] of Object.entries(READS)) {
    it(`is read and closed through overrides that are class fields: ${way}`, async () => {
      for (const Base of [LiftIter, PeekableIter, AsyncPeekableIter] as any[]) {
        const left = [8, 7];
        let closes = 0;
        class Own extends Base {
          next = () => Option.fromNullable(left.pop());
          close = () => void closes++;
        }
        expect([await read(new (Own as any)([1, 2])), closes]).to.eql([[7, 8], 1]);
      }
    });
  }

  it("is refused if its dispose method is a class field", () => {
    class Own extends PeekableIter<number> {
      override [Symbol.dispose] = () => {};
    }
    expect(() => new Own([1]).collect()).to.throw(TypeError, "write it as a method");
  });

  for (const [way, read] of Object.entries<(input: any) => any>({
    records: (input) => input.records((c: any) => c.next()),
    locatedRecords: (input) => input.locatedRecords((c: any) => c.next()),
    rest: (input) => input.rest(),
    tokens: (input) => input.tokens((c: any) => c.next()),
  })) {
    it(`of a parser's cursor is closed once, through its own close: ${way}`, () => {
      for (const consumer of ["first", "collect"]) {
        const [log, probe] = [[], new Probe(["a", "b"])];
        read(new (logging(CharsIter, log))(probe))[consumer]();
        expect([log, probe.closes]).to.eql([["closed"], 1]);
      }
    });
  }

  it("is stepped by hand as its own code says", () => {
    expect(stepAll(new (doubling(LiftIter))([1, 2]))).to.eql([2, 4]);
  });

  it("is closed through its own close by using", () => {
    const log: string[] = [];
    {
      using _ = new (logging(PeekableIter, log))([1]);
    }
    expect(log).to.eql(["closed"]);
  });

  it("has its source closed, though its close forgets super", () => {
    const probe = new Probe([1]);
    new (class extends PeekableIter<number> {
      override close() {}
    })(probe).first();
    expect(probe.closes).to.equal(1);
  });

  it("comes back from `from` as it is", () => {
    const iter = new (doubling(LiftIter))([1]);
    expect(from(iter)).to.equal(iter);
  });

  itInside("is the only kind that is read through its methods", () => {
    expect(readerOf(new (doubling(LiftIter))([]))).not.to.be.instanceOf(LiftIter);
    for (const [name, row] of Object.entries(ROWS)) {
      using iter = row.make(new Rig());
      expect(readerOf(iter) === iter, name).to.equal(true);
    }
  });
});

describe("a source whose cleanup is a method of using", () => {
  const ENDS = { early: "first", "at its end": "collect" } as const;

  for (const [when, read] of Object.entries(ENDS)) {
    for (const [name, adopt, symbol] of [
      ["from", from, Symbol.dispose],
      ["fromAsync", fromAsync, Symbol.dispose],
      ["fromAsync, async", fromAsync, Symbol.asyncDispose],
    ] as const) {
      for (const isIterable of [false, true]) {
        it(`${name}: ${isIterable ? "an iterable cursor" : "an object"} is disposed of once, ${when}`, async () => {
          const probe = new Probe([1, 2]);
          const dispose = () =>
            symbol === Symbol.dispose ? probe.close() : tick().then(() => probe.close());
          const source: any = { next: () => probe.next(), [symbol]: dispose };
          if (isIterable) source[Symbol.iterator] = () => [1, 2].values();
          if (isIterable && symbol !== Symbol.dispose)
            source[Symbol.asyncIterator] = () => fromAsync([1, 2]).toNative();
          await (adopt as any)(source)[read]();
          expect(probe.closes).to.equal(1);
        });
      }
    }

    for (const also of ["nothing", "super", "close"]) {
      it(`a subclass of Iter that then calls ${also} is disposed of once, ${when}`, () => {
        const probe = new Probe([1, 2]);
        class Own extends Iter<number> {
          next = () => probe.next();
          override [Symbol.dispose]() {
            probe.close();
            if (also === "super") super[Symbol.dispose]();
            if (also === "close") this.close();
          }
        }
        {
          using iter = new Own();
          iter[read]();
          expect(probe.closes).to.equal(1);
          expect(() => iter.count()).to.throw(TypeError, "this iterator");
        }
        expect(probe.closes).to.equal(1);
      });

      it(`a subclass of AsyncIter that then calls ${also} is disposed of once, ${when}`, async () => {
        const probe = new Probe([1, 2]);
        class Own extends AsyncIter<number> {
          next = async () => probe.next();
          override async [Symbol.asyncDispose]() {
            await tick();
            if (also === "super") await super[Symbol.asyncDispose]();
            if (also === "close") await this.close();
            probe.close();
          }
        }
        {
          await using iter = new Own();
          await iter[read]();
          expect(probe.closes).to.equal(1);
          expect(() => iter.take(1)).to.throw(TypeError, "this iterator");
        }
        expect(probe.closes).to.equal(1);
      });
    }
  }

  for (const other of ["close", "return"]) {
    it(`is not disposed of if it has a ${other}`, () => {
      const calls: string[] = [];
      const note = (name: string) => () => calls.push(name);
      from({
        next: () => Some(1),
        [other]: note(other),
        [Symbol.dispose]: note("dispose"),
      }).first();
      expect(calls).to.eql([other]);
    });
  }

  it("is not disposed of if it has no next, as a memo has none", () => {
    using memo = from(new Set([1, 2])).memoize();
    expect([from(memo).first(), from(memo).collect()]).to.eql([Some(1), [1, 2]]);
  });
});
