import { inspect } from "node:util";
import { expect } from "chai";
import * as lib from "../../src/index.js";
import { Err, Iter, None, Result, Some } from "../../src/index.js";
import { stepAll, thrownBy } from "../support/probe.js";
import { type Faults, isNotGone, Rig } from "./rig.js";
import { ROWS } from "./sync-table.js";
import type { Row } from "./table.js";

function build(row: Row, faults?: Faults): [Iter<unknown>, Rig] {
  const rig = new Rig(faults);
  return [row.make(rig), rig];
}

function expectOver(iter: Iter<unknown>, rig: Rig): void {
  const before = rig.log.length;
  // gone.test.ts says which of these it is.
  for (const read of [
    () => iter.next().isSome(),
    () => iter.count() > 0,
    () => [...iter].length > 0,
  ])
    expect(Result.try(read).unwrapOrElse(isNotGone)).to.equal(false);
  iter.close();
  expect(rig.log.slice(before), "calls after the end").to.eql([]);
  rig.expectAllClosed();
}

/** Ways to read an iterator. `visit` gets each item, and says whether to go on. */
type Reader = (iter: Iter<unknown>, visit: (item: unknown) => boolean) => void;

const byHand: Reader = (iter, visit) => {
  for (let step = iter.next(); step.isSome() && visit(step.value); step = iter.next());
  iter.close();
};

const FAST: Record<string, Reader> = {
  "a consumer": (iter, visit) => void iter.find((item) => !visit(item)),
  "for…of": (iter, visit) => {
    for (const item of iter) if (!visit(item)) break;
  },
};
const READERS = Object.values({ byHand, ...FAST });

for (const [name, row] of Object.entries(ROWS)) {
  describe(`laws: ${name}`, () => {
    const size = row.items.length;
    const bounded = (iter: Iter<unknown>) => (row.endless ? iter.take(size) : iter);
    const clean = new Rig();
    bounded(row.make(clean)).collect();

    it("1: is lazy, also when printed", () => {
      const [iter, rig] = build(row);
      expect(inspect(iter) + String(iter)).to.contain("Iter { open }");
      expect(rig.log).to.eql([]);
      iter.next();
      if (rig.probes.length > 0) expect(rig.pulls).to.equal(row.firstPulls ?? 1);
      iter.close();
    });

    if (row.transparent) {
      it("2: passes any value", () => {
        const items = [undefined, null, NaN, None, Err("e"), Symbol("end"), { done: true }, false];
        expect(stepAll(build(row, { items })[0].take(99))).to.eql(items);
        expect(build(row, { items })[0].collect()).to.eql(items);
      });
    }

    it("3, 5: yields its items, closes at the end, and stays ended", () => {
      const [iter, rig] = build(row);
      expect(stepAll(bounded(iter))).to.eql(row.items);
      rig.expectAllClosed();
      expectOver(iter, rig);
      expect(bounded(build(row)[0]).collect()).to.eql(row.items);
    });

    it("4: close() and using reach every source once, at any point", () => {
      for (let steps = 0; steps <= size; steps++) {
        for (const close of ["close", Symbol.dispose] as const) {
          const [iter, rig] = build(row);
          for (let i = 0; i < steps; i++) iter.next();
          iter[close]();
          rig.expectAllClosed();
          expectOver(iter, rig);
        }
      }
    });

    it("3: closed behind an adapter's back, it ends that adapter", () => {
      const [iter, rig] = build(row);
      const outer = iter.map((item) => item);
      outer.next();
      iter.close();
      expectOver(outer, rig);
    });

    if (size > 0)
      it("5, 7: a throwing loop body closes it, and a failing cleanup does not mask that", () => {
        for (const read of Object.values(FAST)) {
          const [iter, rig] = build(row, { source: () => ({ failClose: true }) });
          const error = new Error("body failed");
          const thrown = thrownBy(() =>
            read(iter, () => {
              throw error;
            }),
          );
          // An adapter that reads a source to its end first meets the failing cleanup first.
          if (!rig.probes.some((probe) => probe.closeError === thrown))
            expect(thrown).to.equal(error);
          expectOver(iter, rig);
        }
      });

    it("5: a rejected argument closes it", () => {
      const [iter, rig] = build(row);
      expect(() => iter.take(-1)).to.throw(RangeError);
      rig.expectAllClosed();
      expectOver(iter, rig);
    });

    it("6: byRef lends it", () => {
      const [iter, rig] = build(row);
      const view = iter.byRef();
      const head = view.take(1).collect();
      if (size > 0) expect(() => view.next()).to.throw(TypeError, "closed before its end");
      expect([...head, ...(row.endless ? iter.take(size - 1) : iter)]).to.eql(row.items);
      expectOver(iter, rig);
    });

    for (const [n, probe] of clean.probes.entries()) {
      it(`3, 7: a throw from source ${n} arrives unchanged, at any pull, and ends it`, () => {
        for (let throwAt = 0; throwAt < probe.pulls; throwAt++) {
          for (const read of READERS) {
            const source = (i: number) => (i === n ? { throwAt, failClose: true } : {});
            const [iter, rig] = build(row, { source });
            let last: unknown;
            const readAll = () => read(bounded(iter), (item) => ((last = item), true));
            if (row.catches) readAll();
            const error = row.catches ? (last as Err<unknown>).error : thrownBy(readAll);
            expect(error).to.equal(rig.probes[n].pullError);
            expectOver(iter, rig);
          }
        }
      });
    }

    if (clean.calls > 0) {
      it("5, 7: a throw from its callback arrives unchanged, at any call, and closes it", () => {
        for (let throwAtCall = 0; throwAtCall < clean.calls; throwAtCall++) {
          for (const read of READERS) {
            const [iter, rig] = build(row, { throwAtCall });
            expect(thrownBy(() => read(bounded(iter), () => true))).to.equal(rig.callbackError);
            rig.expectAllClosed();
            expectOver(iter, rig);
          }
          const [iter, rig] = build(row, { throwAtCall });
          expect(thrownBy(() => bounded(iter).collect())).to.equal(rig.callbackError);
          expectOver(iter, rig);
        }
      });
    }

    if (clean.probes.length > 0) {
      it("7: failing cleanups all run, and all are reported", () => {
        const [iter, rig] = build(row, { source: () => ({ failClose: true }) });
        const thrown = thrownBy(() => iter.close());
        const errors = rig.probes.map((probe) => probe.closeError);
        if (errors.length === 1) expect(thrown).to.equal(errors[0]);
        else expect(thrown).to.be.instanceOf(AggregateError);
        if (errors.length > 1) expect(thrown.errors).to.have.members(errors);
        expectOver(iter, rig);
      });
    }

    for (const [path, fast] of Object.entries(FAST)) {
      it(`10: ${path} equals next(), whatever its body does`, () => {
        const meddlers: Record<string, (iter: Iter<unknown>) => unknown> = {
          nothing: () => true,
          stop: () => false,
          step: (iter) => iter.next(),
          "step twice": (iter) => [iter.next(), iter.next()],
          close: (iter) => iter.close(),
        };
        const trace = (read: Reader, skip: number, at: number, meddle: string) => {
          const [iter, rig] = build(row);
          for (let i = 0; i < skip; i++) iter.next();
          let seen = 0;
          read(iter, (item) => {
            const outcome = seen++ === at ? meddlers[meddle](iter) : true;
            rig.log.push(Some(item), outcome);
            return outcome !== false && seen < 20;
          });
          return rig.log;
        };
        for (const meddle of Object.keys(meddlers)) {
          for (let skip = 0; skip < 3; skip++) {
            if (row.pushes && skip === 0 && meddle.startsWith("step")) continue;
            for (let at = 0; at < size; at++) {
              const where = `${meddle} at item ${at}, after ${skip} by hand`;
              expect(trace(fast, skip, at, meddle), where).to.eql(trace(byHand, skip, at, meddle));
            }
          }
        }
      });
    }
  });
}

describe("the law table", () => {
  it("has a row for every exported iterator class", () => {
    const made = Object.values(ROWS).map((row) => build(row)[0]);
    const missing = Object.entries(lib as Record<string, any>)
      .filter(([, value]) => value.prototype instanceof Iter)
      .filter(([, Class]) => !made.some((iter) => iter.constructor === Class))
      .map(([name]) => name);
    for (const iter of made) iter.close();
    expect(missing).to.eql([]);
  });
});
