import { expect } from "chai";
import { count, from, fromPush, None, of, type Push, resource, Some } from "../../../src/index.js";
import { Probe, stepAll, thrownBy } from "../../support/probe.js";

const boom = new Error("boom");
const fail = (): never => {
  throw boom;
};

describe("resource", () => {
  function logged(overrides = {}) {
    const log: string[] = [];
    const iter = resource({
      open: () => void log.push("open"),
      next: () => Some(log.push("next")),
      close: () => log.push("close"),
      ...overrides,
    });
    return { iter, log };
  }

  it("opens at the first pull and closes once, even with an undefined handle", () => {
    const { iter, log } = logged();
    expect([log, iter.closed]).to.eql([[], false]);
    iter.take(2).collect();
    iter.close();
    expect([log, iter.closed]).to.eql([["open", "next", "next", "close"], true]);
  });

  it("does not close what it did not open", () => {
    const [unused, failed] = [logged(), logged({ open: fail })];
    unused.iter.close();
    expect(() => failed.iter.next()).to.throw(boom);
    expect([unused.log, failed.log, failed.iter.next()]).to.eql([[], [], None]);
  });

  it("closes when next throws or gives something else than an Option", () => {
    for (const next of [fail, () => 5]) {
      const { iter, log } = logged({ next });
      expect(() => iter.next()).to.throw(/boom|next's result must be an Option, got 5/);
      expect(log).to.eql(["open", "close"]);
    }
  });

  it("closes the handle if it is closed during open", () => {
    const made: any = logged({ open: () => made.iter.close() });
    expect([made.iter.next(), made.log]).to.eql([None, ["close"]]);
  });
});

describe("onClose", () => {
  it("runs once after the source closes, when a mapped resource is closed unpulled", () => {
    const log: unknown[] = [];
    const iter = from(new Probe([1], { log }))
      .onClose(() => log.push("cleanup"))
      .map(String);
    iter.close();
    iter.close();
    expect(log).to.eql(["close source", "cleanup"]);
  });

  it("runs although the source fails to close, and reports both failures", () => {
    const probe = new Probe([1], { failClose: true });
    expect(thrownBy(() => from(probe).onClose(fail).collect()).errors).to.eql([
      probe.closeError,
      boom,
    ]);
  });
});

describe("withSignal", () => {
  for (const [name, read] of Object.entries({ stepAll, collect: (it: any) => it.collect() })) {
    it(`closes, then throws the reason: ${name}`, () => {
      const controller = new AbortController();
      const probe = new Probe([1, 2, 3]);
      const iter = from(probe)
        .withSignal(controller.signal)
        .map(() => controller.abort(boom));
      expect(() => read(iter)).to.throw(boom);
      expect([probe.pulls, probe.closes, iter.next()]).to.eql([1, 1, None]);
    });
  }
});

describe("toNative", () => {
  it("is a native iterator whose return() and dispose close", () => {
    for (const close of ["return", Symbol.dispose] as const) {
      const probe = new Probe([1, 2]);
      const iterator = from(probe).toNative();
      expect(iterator[Symbol.iterator]()).to.equal(iterator);
      expect(iterator.next()).to.eql({ done: false, value: 1 });
      iterator[close]();
      expect([iterator.next(), probe.closes]).to.eql([{ done: true, value: undefined }, 1]);
    }
  });

  it("inherits from the runtime's iterator prototype", () => {
    const prototype = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
    expect(Object.prototype.isPrototypeOf.call(prototype, of(1).toNative())).to.equal(true);
  });

  it("an Iter handed over as a native iterator ends too", () => {
    expect([...{ [Symbol.iterator]: () => of(1, 2) }]).to.eql([1, 2]);
  });
});

describe("fromPush", () => {
  function endless() {
    const state = { emitted: 0, finished: false };
    const push: Push<number> = (emit) => {
      while (emit(state.emitted++));
      state.finished = true;
    };
    return { push, state };
  }

  it("is lazy under a consumer", () => {
    const { push, state } = endless();
    const iter = fromPush(push)
      .map((n) => n * 2)
      .onClose(() => {})
      .chain([])
      .drop(1)
      .take(3);
    expect([iter.collect(), state]).to.eql([[2, 4, 6], { emitted: 4, finished: true }]);
  });

  it("stops an endless producer at maxBuffer when stepped", () => {
    const { push, state } = endless();
    const iter = fromPush(push, { maxBuffer: 10 });
    expect(() => iter.next()).to.throw(RangeError, "pushThrough");
    expect([iter.next(), state]).to.eql([None, { emitted: 11, finished: true }]);
  });

  it("gives the items before the producer's throw, by hand and driven", () => {
    const push: Push<number> = (emit) => emit(1) && fail();
    const [stepped, seen] = [fromPush(push), [] as number[]];
    expect(stepped.next()).to.eql(Some(1));
    expect(() => stepped.next()).to.throw(boom);
    expect(() => fromPush(push).forEach((n) => seen.push(n))).to.throw(boom);
    expect(seen).to.eql([1]);
  });

  it("does not let the producer swallow or replace the consumer's error", () => {
    const careless: Push<number> = (emit) => [1, 2].forEach(emit);
    expect(() => fromPush(careless).forEach(fail)).to.throw(boom);
  });

  it("rejects an emit after the producer returned", () => {
    let late!: (n: number) => boolean;
    fromPush<number>((emit) => void (late = emit)).collect();
    expect(() => late(1)).to.throw(TypeError, "after the producer returned");
  });

  it("refuses to be stepped from inside its own consumer", () => {
    const iter = fromPush(endless().push);
    expect(() => iter.forEach(() => iter.next())).to.throw(TypeError, "while its producer runs");
  });

  it("makes a round trip with toPush, and closes the source", () => {
    const source = count().onClose(() => {});
    expect([fromPush(source.toPush()).take(2).collect(), source.closed]).to.eql([[0, 1], true]);
  });
});
