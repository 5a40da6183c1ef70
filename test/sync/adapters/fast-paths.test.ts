import { expect } from "chai";
import fc from "fast-check";
import { from, type Iter, range } from "../../../src/index.js";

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
      { seed: 1, numRuns: 500 },
    );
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
