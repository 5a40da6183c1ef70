import { expect } from "chai";
import { count, exhausted, from, Iter, lift, None, of, range, Some } from "../../../src/index.js";
import { type Option, repeat, TakeIter, zip } from "../../../src/index.js";
import { Probe, stepAll } from "../../support/probe.js";

/** A native iterator over 1 and 2 that notes its `return()` calls. */
function native(throws = false) {
  const inner = [1, 2].values();
  const iterator = {
    returns: 0,
    next: (): IteratorResult<number> => (throws ? JSON.parse("{") : inner.next()),
    return: () => (iterator.returns++, { done: true as const, value: undefined }),
    [Symbol.iterator]: () => iterator,
  };
  return iterator;
}

describe("from", () => {
  it("gives an Iter back as it is", () => {
    const iter = of(1);
    expect(from(iter)).to.equal(iter);
  });

  it("asks an iterable for its iterator at the first pull, and not at all if closed first", () => {
    let opened = 0;
    const iterable = { [Symbol.iterator]: () => (opened++, native()) };
    from(iterable).close();
    const iter = from(iterable);
    expect([opened, iter.collect(), opened]).to.eql([0, [1, 2], 1]);
  });

  it("sends return() only to a native iterator that has not ended or thrown", () => {
    const [unstarted, started, ended, threw] = [native(), native(), native(), native(true)];
    from(unstarted).close();
    from(started).take(1).collect();
    from(ended).collect();
    expect(() => from(threw).collect()).to.throw(SyntaxError);
    expect([unstarted, started, ended, threw].map((it) => it.returns)).to.eql([1, 1, 0, 0]);
  });

  it("respects an array with an iterator of its own", () => {
    const array = Object.assign([7], { [Symbol.iterator]: native });
    expect(from(array).collect()).to.eql([1, 2]);
  });

  it("reads steps that have only a tag, or only a value", () => {
    const steps = [{ kind: "some", value: 1 }, { value: 2 }, { kind: "none" }];
    expect(from({ next: () => steps.shift() as Option<number> }).collect()).to.eql([1, 2]);
  });

  it("names the fault when next() gives a promise or a plain value", () => {
    expect(() => from({ next: async () => None } as never).next()).to.throw(TypeError, "fromAsync");
    expect(() => from({ next: () => 1 } as never).next()).to.throw(
      TypeError,
      "iterator result, got 1",
    );
  });
});

describe("a user's subclass", () => {
  class Wrapped extends Iter<number> {
    // Names that a subclass is likely to choose must not collide with the base's.
    done = false;
    closed = "mine";
    constructor(readonly source: Probe<number>) {
      super();
    }
    next() {
      return this.source.next();
    }
    override close() {
      this.source.close();
    }
  }

  it("is closed once, and not pulled again, however many ways out are taken", () => {
    const probe = new Probe([1, 2]);
    {
      using iter = new Wrapped(probe);
      expect([[...iter], iter.next()]).to.eql([[1, 2], None]);
      expect(() => iter.collect()).to.throw(TypeError, "read to its end");
    }
    expect(probe).to.include({ closes: 1, latePulls: 0 });
  });

  it("ignores direct calls once the library has closed it", () => {
    const probe = new Probe([1, 2]);
    const iter = new Wrapped(probe);
    iter.first();
    iter.close();
    expect(() => iter.next()).to.throw(TypeError, "closed before its end");
    expect([probe.closes, probe.pulls]).to.eql([1, 1]);
  });

  it("needs no close(), and the base's ends it for its adapters", () => {
    class Ones extends Iter<number> {
      next = () => Some(1);
    }
    const ones = new Ones();
    expect(ones.byRef().take(2).collect()).to.eql([1, 1]);
    const two = ones.take(2);
    ones.close();
    expect(two.collect()).to.eql([]);
  });

  it("is told when next() does not give an Option", () => {
    const iter = Object.assign(new Wrapped(new Probe([])), { next: () => undefined });
    expect(() => iter.collect()).to.throw(TypeError, "must be an Option, got undefined");
  });
});

describe("counting", () => {
  it("throws rather than count inexactly", () => {
    const iter = count(Number.MAX_SAFE_INTEGER);
    expect(iter.next()).to.eql(Some(Number.MAX_SAFE_INTEGER));
    expect(() => iter.next()).to.throw(RangeError, "count: cannot count exactly");
    expect(() => count(1, 1e-20).take(2).collect()).to.throw(RangeError);
  });

  it("ranges in either direction, without drift", () => {
    expect([range(0).collect(), range(3, 1).collect(), range(-2).collect()]).to.eql([[], [], []]);
    expect(range(0, 3e17, 1e17).collect()).to.eql([0, 1e17, 2e17]);
    for (const tenths of range(1, 20)) {
      for (const n of range(30)) {
        expect(range(0, (n * tenths) / 10, tenths / 10).count()).to.equal(n);
        expect(range((n * tenths) / 10, 0, -tenths / 10).count()).to.equal(n);
      }
    }
    expect(range(5, 0, -2).collect()).to.eql([5, 3, 1]);
    expect(range(0, 1, 0.1).collect()).to.eql([0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((i) => i * 0.1));
    expect(range(2, Infinity).take(2).collect()).to.eql([2, 3]);
    expect(count(0, -1).take(2).collect()).to.eql([0, -1]);
  });
});

describe("worked values", () => {
  it("count, take, cycle, zip", () => {
    const two = count().take(2);
    expect([two.next(), two.next(), two.next()]).to.eql([Some(0), Some(1), None]);
    expect(exhausted().cycle().next()).to.eql(None);
    expect(count().cycle().take(2).collect()).to.eql([0, 1]);
    expect([zip().collect(), repeat(0).take(2).collect()]).to.eql([[], [0, 0]]);
  });

  it("a source that answers 1, None, 2 gives one pair under zip", () => {
    const pairs = zip(new Probe([1]), count());
    expect([stepAll(pairs), pairs.next()]).to.eql([[[1, 0]], None]);
  });

  it("take closes on the pull after its last item", () => {
    const probe = new Probe([1, 2, 3]);
    const iter = new TakeIter(probe, 1);
    expect([iter.next(), probe.closes]).to.eql([Some(1), 0]);
    expect([iter.next(), probe.closes, probe.pulls]).to.eql([None, 1, 1]);
  });

  it("byRef().take(2) twice leaves the fifth", () => {
    const iter = range(1, 6);
    const two = () => iter.byRef().take(2).collect();
    expect([two(), two(), iter.next()]).to.eql([[1, 2], [3, 4], Some(5)]);
  });

  it("lift sees an array that grows or shrinks, whatever was expected of its size", () => {
    const grows = [1];
    expect(
      lift(grows)
        .map((n) => (n < 3 && grows.push(n + 1), n))
        .collect(),
    ).to.eql([1, 2, 3]);
    const shrinks = [1, 2, 3];
    expect(
      lift(shrinks)
        .map((n) => (shrinks.pop(), n))
        .collect(),
    ).to.eql([1, 2]);
  });
});
