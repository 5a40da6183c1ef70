import { expect } from "chai";
import fc from "fast-check";
import * as lib from "../../../src/index.js";
import { from, Iter, None, Some } from "../../../src/index.js";
import { runs } from "../../support/length.js";
import { Probe, stepAll } from "../../support/probe.js";
import { EMPTY, inputs, spelled } from "./input.js";
import { type Input, MODELS } from "./models.js";

describe("each operation agrees with plain array code", () => {
  for (const [name, [use, expected]] of Object.entries(MODELS)) {
    it(name, () => {
      const check = (input: Input) => {
        const probe = new Probe(input.xs);
        const [stepped, driven] = [use(from(probe), input, lib), use(from(input.xs), input, lib)];
        expect(spelled(stepped instanceof Iter ? stepAll(stepped) : stepped)).to.eql(
          spelled(expected(input)),
        );
        expect(spelled(driven instanceof Iter ? driven.collect() : driven)).to.eql(
          spelled(expected(input)),
        );
        expect(probe).to.include({ closes: 1, latePulls: 0 });
      };
      fc.assert(fc.property(inputs, check), { examples: [[EMPTY]] });
    });
  }

  it("cartesian, combinations and permutations", () => {
    const rows = (pools: any[][]): any[][] =>
      pools.reduce((all, pool) => all.flatMap((row) => pool.map((x) => [...row, x])), [[]]);
    const check = ({ xs, ys, n }: Input) => {
      const [pool, size] = [xs.slice(0, 5), n - 1];
      const indexes = rows(Array(size).fill([...pool.keys()]));
      const pick = (test: (row: number[]) => boolean) =>
        indexes.filter(test).map((row) => row.map((i) => pool[i]));
      const pools = [xs, ys, pool].slice(0, size);
      expect(lib.cartesian(...pools).collect()).to.eql(rows(pools));
      expect(lib.combinations(pool, size).collect()).to.eql(
        pick((row) => row.every((at, i) => i === 0 || at > row[i - 1])),
      );
      expect(lib.permutations(pool, size).collect()).to.eql(
        pick((row) => new Set(row).size === size),
      );
      expect(lib.permutations(pool).count()).to.equal([1, 1, 2, 6, 24, 120][pool.length]);
    };
    fc.assert(fc.property(inputs, check), { numRuns: runs(60) });
  });

  it("the sources", () => {
    const check = ({ xs, n }: Input) => {
      const left = [...xs];
      const record = Object.fromEntries(xs.entries());
      expect(lib.fromFn(() => (left.length ? Some(left.shift()) : None)).collect()).to.eql(xs);
      expect(lib.repeat(xs[0], n).collect()).to.eql(Array(n).fill(xs[0]));
      expect(
        lib
          .repeatWith(() => xs[0])
          .take(n)
          .collect(),
      ).to.eql(Array(n).fill(xs[0]));
      const tails = lib.successors(xs, (rest) => (rest.length ? Some(rest.slice(1)) : None));
      expect(tails.collect()).to.eql([...xs.map((_, i) => xs.slice(i)), []]);
      expect(lib.range(0, xs.length, n).collect()).to.eql(
        [...xs.keys()].filter((i) => i % n === 0),
      );
      for (const view of ["entries", "keys", "values"] as const) {
        const open: (from: object) => Iter<unknown> = lib[view];
        expect(open(record).collect()).to.eql(Object[view](record));
        expect(open(new Map(xs.entries())).collect()).to.eql([...xs[view]()]);
      }
    };
    fc.assert(fc.property(inputs, check));
  });
});
