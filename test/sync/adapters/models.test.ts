import { expect } from "chai";
import fc from "fast-check";
import * as lib from "../../../src/index.js";
import { from, Iter, None, Some } from "../../../src/index.js";
import { Probe, stepAll } from "../../support/probe.js";
import { EMPTY, inputs } from "./input.js";
import { type Input, SHARED, SYNC_ONLY } from "./models.js";

describe("each operation agrees with plain array code", () => {
  for (const [name, [use, expected]] of Object.entries({ ...SHARED, ...SYNC_ONLY })) {
    it(name, () => {
      const check = (input: Input) => {
        const probe = new Probe(input.xs);
        const [stepped, driven] = [use(from(probe), input), use(from(input.xs), input)];
        expect(stepped instanceof Iter ? stepAll(stepped) : stepped).to.eql(expected(input));
        expect(driven instanceof Iter ? driven.collect() : driven).to.eql(expected(input));
        expect(probe).to.include({ closes: 1, latePulls: 0 });
      };
      fc.assert(fc.property(inputs, check), { examples: [[EMPTY]] });
    });
  }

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
