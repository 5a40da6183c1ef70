import { expect } from "chai";
import fc from "fast-check";
import { from, fromFn, type Iter, range, Result, Some, zip } from "../../../src/index.js";
import { runs } from "../../support/length.js";

describe("maps and filters over an array", () => {
  /** Runs the stages, and logs every call. The callback at `meddle.at` steps or closes a stage. */
  function trace(source: Iterable<number>, shape: boolean[], meddle: any) {
    const log: unknown[] = [];
    const stages: Iter<number>[] = [from(source)];
    let calls = 0;
    for (const [place, maps] of shape.entries()) {
      const fn = (item: number, index: number) => {
        log.push([place, item, index]);
        if (calls++ === meddle.at)
          log.push(stages[meddle.stage % stages.length][meddle.by as "next"]());
        return maps ? item * 2 + index : (item + place) % 3;
      };
      stages.push(maps ? stages.at(-1)!.map(fn) : stages.at(-1)!.filter(fn));
    }
    return { items: stages.at(-1)!.collect(), log };
  }

  it("make the calls that they make over any other source, in every order and number", () => {
    const meddling = fc.record({
      at: fc.nat(30),
      stage: fc.nat(),
      by: fc.constantFrom("next", "close", "collect"),
    });
    fc.assert(
      fc.property(fc.array(fc.boolean(), { maxLength: 6 }), meddling, (shape, meddle) => {
        const items = range(8).collect();
        expect(trace(items, shape, meddle)).to.eql(trace(new Set(items), shape, meddle));
      }),
      { seed: 1, numRuns: runs(500) },
    );
  });
});

describe("simple stages in one loop", () => {
  const stages = fc.array(fc.tuple(fc.constantFrom("map", "filter", "take", "drop"), fc.nat(6)), {
    maxLength: 6,
  });

  /** Builds the stages, and logs every pull and call. `between` may keep them from being linked. */
  function trace(
    shape: [string, number][],
    read: (it: any) => unknown,
    between: (it: any) => any,
    start: any,
  ) {
    const log: unknown[] = [];
    const source = start(log);
    const all: Iter<number>[] = [];
    const last = shape.reduce((it, [name, n], place) => {
      all.push(it);
      const fn = (item: number, index: number) => (log.push([place, item, index]), (item + n) % 4);
      return between(it)[name](name === "map" || name === "filter" ? fn : n);
    }, source);
    const result = read(last);
    // What each stage does now shows how it was closed.
    const afterwards = all.map((stage) =>
      [() => stage.next(), () => stage.count()].map((use) => String(Result.try<unknown>(use))),
    );
    return { result, log, afterwards };
  }

  const READS: ((it: Iter<number>) => unknown)[] = [
    (it) => it.collect(),
    (it) => it.fold("", (text, n) => text + n),
    (it) => it.find((n) => n === 2),
    (it) => [it.next(), [...it]],
    (it) => Result.try(() => it.forEach(() => JSON.parse(""))).isOk(),
    (it) => Result.try(() => it.map((n) => (n > 1 ? JSON.parse("") : n)).collect()).isOk(),
  ];
  const STARTS = [
    () => from(range(9).collect()),
    (log: unknown[]) => range(9).tap((n) => log.push(n)),
    (log: unknown[]) => fromFn(() => Some(log.push("pull"))).takeWhile((n) => n < 30),
  ];

  it("give the items, calls and pulls of stages that each run alone", () => {
    fc.assert(
      fc.property(
        stages,
        fc.constantFrom(...READS),
        fc.constantFrom(...STARTS),
        (shape, read, start) => {
          const alone = trace(shape, read, (it) => it.onClose(() => {}), start);
          expect(trace(shape, read, (it) => it, start)).to.eql(alone);
        },
      ),
      { numRuns: runs(1000) },
    );
  });

  it("keep two readers of one stage apart", () => {
    const shared = from([1, 2, 3, 4, 5]).map((n) => n * 10);
    const [halves, texts] = [shared.map((n) => n / 2), shared.map(String)];
    expect([texts.next(), halves.next(), shared.next(), texts.next()]).to.eql([
      Some("10"),
      Some(10),
      Some(30),
      Some("40"),
    ]);
    texts.close();
    expect(() => halves.next()).to.throw(TypeError, "closed before its end");
  });
});

describe("from a string", () => {
  it("gives what the string's own iterator gives, lone surrogates included", () => {
    const units = fc.array(fc.constantFrom("a", "é", "\ud83d", "\ude00"), { maxLength: 6 });
    fc.assert(
      fc.property(units, (parts) => {
        const text = parts.join("");
        expect(from(text).collect()).to.eql([...text]);
      }),
      { seed: 1 },
    );
  });
});

describe("collect", () => {
  it("keeps every item as integers, floats and other values follow each other", () => {
    const values = fc.array(fc.constantFrom(1, -0, 0.5, NaN, 2 ** 40, undefined, "a", 1n));
    fc.assert(
      fc.property(values, (items) => {
        const same = <T>(item: T) => item;
        expect(from(items).map(same).collect()).to.eql(items);
        expect(from(items.values()).collect()).to.eql(items);
      }),
      { seed: 1 },
    );
  });

  it("holds a float in 8 bytes, even after it has collected objects", () => {
    const inputs = range(500_000).collect();
    from(inputs)
      .map((n) => (n < 9 ? n / 2 : null))
      .collect();
    gc!();
    const before = process.memoryUsage().heapUsed;
    const halves = from(inputs)
      .map((n) => n / 2)
      .collect();
    gc!();
    expect((process.memoryUsage().heapUsed - before) / halves.length).to.be.below(10);
  });
});

describe("arrays that are read by index", () => {
  const lists = fc.array(fc.array(fc.nat(9), { maxLength: 3 }), { maxLength: 4 });
  const meddling = fc.record({
    at: fc.nat(12),
    by: fc.constantFrom("next", "close", "first", "collect"),
    steps: fc.boolean(),
  });
  type Wrap = (items: number[]) => Iterable<number>;

  /** Reads what `make` gives, and logs every item. The callback at `meddle.at` steps or closes it. */
  function trace(make: (call: () => void) => Iter<unknown>, meddle: any) {
    const log: unknown[] = [];
    let calls = 0;
    const call = () => void (calls++ === meddle.at && log.push((iter as any)[meddle.by]()));
    const iter = make(call);
    const see = (item: unknown) => (log.push(item), call());
    const outcome = Result.try(() => (meddle.steps ? [...iter].map(see) : iter.forEach(see)));
    return [log, outcome.mapErr(String).err(), Result.try(() => iter.next()).mapErr(String)];
  }

  function likeIterators(make: (all: number[][], wrap: Wrap, call: () => void) => Iter<unknown>) {
    fc.assert(
      fc.property(lists, meddling, (all, meddle) => {
        const by = (wrap: Wrap) => trace((call) => make(all, wrap, call), meddle);
        expect(by((items) => items)).to.eql(by((items) => items.values()));
      }),
      { numRuns: runs(1000) },
    );
  }

  it("give flatMap what their iterators would", () =>
    likeIterators((all, wrap, call) => from(all).flatMap((items) => (call(), wrap(items)))));

  it("give zip what their iterators would", () =>
    likeIterators(([left = [], right = []], wrap) => zip(wrap(left), wrap(right))));

  it("may be one array that the callback of flatMap fills again", () => {
    const shared: number[] = [];
    const refilled = () => range(1, 4).flatMap((n) => (shared.splice(0, 9, ...range(n)), shared));
    expect([refilled().collect(), [...refilled()]]).to.eql(Array(2).fill([0, 0, 1, 0, 1, 2]));
  });
});

describe("a take counts an item before it is read", () => {
  const READS: Record<string, (iter: Iter<string>) => unknown> = {
    next: (iter) => [iter.next().value, iter.next().value].filter(Boolean),
    collect: (iter) => iter.collect(),
    fold: (iter) => iter.fold([] as string[], (all, item) => [...all, item]),
    "for…of": (iter) => [...iter],
  };
  for (const [name, read] of Object.entries(READS)) {
    it(`so under ${name}, a callback that pulls its own pipeline cannot displace its item`, () => {
      for (const source of [["-", "1"], new Set(["-", "1"])]) {
        const signed: Iter<string> = from(source)
          .map((token) => (token === "-" ? `-${signed.next().unwrapOr("?")}` : token))
          .take(1);
        expect(read(signed)).to.eql(["-?"]);
      }
    });
  }
});
