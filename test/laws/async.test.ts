import { inspect } from "node:util";
import { expect } from "chai";
import * as lib from "../../src/async.js";
import { AsyncIter } from "../../src/async.js";
import { Err, None, Some } from "../../src/index.js";
import { rejection, soon, stalled, stepAllAsync, tick } from "../support/async.js";
import { ASYNC_ROWS } from "./async-table.js";
import { AsyncRig, type Faults, isNotGone, type Rig } from "./rig.js";

type Iter = AsyncIter<unknown>;
type Reader = (iter: Iter, visit: (item: unknown) => any) => Promise<unknown>;

const byHand: Reader = async (iter, visit) => {
  for (
    let step = await iter.next();
    step.isSome() && (await visit(step.value));
    step = await iter.next()
  );
  await iter.close();
};
const LOOPS: Reader[] = [
  (iter, visit) => iter.every((item) => visit(item)),
  async (iter, visit) => {
    for await (const item of iter) if (!(await visit(item))) break;
  },
];

async function expectOver(iter: Iter, rig: Rig): Promise<void> {
  rig.expectAllClosed();
  const before = rig.log.length;
  // gone.test.ts says which of these it is.
  const reads = [iter.next().then((step) => step.isSome()), iter.count().then((n) => n > 0)];
  expect(await Promise.all(reads.map((read) => read.catch(isNotGone)))).to.eql([false, false]);
  await iter.close();
  expect(rig.log.slice(before), "calls after the end").to.eql([]);
}

for (const [name, row] of Object.entries(ASYNC_ROWS)) {
  describe(`async laws: ${name}`, () => {
    const size = row.items.length;
    const build = (faults?: Faults, slowCallbacks?: boolean): [Iter, Rig] => {
      const rig = new AsyncRig(faults, slowCallbacks);
      return [row.make(rig), rig];
    };
    const clean = new AsyncRig();
    before(() => row.make(clean).collect());

    it("1: is lazy, also when printed", async () => {
      const [iter, rig] = build();
      expect(inspect(iter)).to.equal("AsyncIter { open }");
      await tick();
      expect(rig.log).to.eql([]);
      await iter.next();
      await tick();
      const wanted = rig.probes.length > 0 ? (row.firstPulls ?? 1) : 0;
      expect(rig.pulls).to.be.within(row.readsAhead ? 1 : wanted, wanted);
      await iter.close();
    });

    if (row.transparent) {
      it("2: passes any value", async () => {
        const items = [undefined, null, NaN, None, Err("e"), Symbol("wait"), { done: true }, false];
        expect(await stepAllAsync(build({ items })[0])).to.eql(items);
        expect(await build({ items })[0].collect()).to.eql(items);
      });
    }

    it("3, 5: yields its items, has closed by the end, and stays ended", async () => {
      for (const slowCallbacks of [true, false]) {
        const [iter, rig] = build({}, slowCallbacks);
        expect(await stepAllAsync(iter)).to.eql(row.items);
        await expectOver(iter, rig);
      }
    });

    it("4: close() and await using reach every source once, at any point", async () => {
      for (let steps = 0; steps <= size; steps++) {
        const [iter, rig] = build();
        for (let i = 0; i < steps; i++) await iter.next();
        void iter.close();
        await iter[Symbol.asyncDispose]();
        await expectOver(iter, rig);
      }
    });

    it("5: a throwing loop body or a rejected argument closes it", async () => {
      const error = new Error("body failed");
      for (const read of size > 0 ? LOOPS : []) {
        const [iter, rig] = build();
        expect(await rejection(read(iter, () => Promise.reject(error)))).to.equal(error);
        await expectOver(iter, rig);
      }
      const [iter, rig] = build({ source: () => ({ failClose: true }) });
      expect(() => iter.take(-1)).to.throw(RangeError);
      await iter.close();
      await expectOver(iter, rig);
    });

    it("6: byRef lends it, and an interrupted read loses nothing", async () => {
      const [iter, rig] = build();
      const head = await iter.byRef().take(1).collect();
      const view = iter.byRef();
      const [interrupted] = await Promise.all([view.next(), view.close()]);
      if (interrupted.isSome()) head.push(interrupted.value);
      expect([...head, ...(await iter.collect())]).to.eql(row.items);
      await expectOver(iter, rig);
    });

    it("3, 7: a rejection of any pull or callback arrives unchanged, and ends it", async () => {
      const faults: [Faults, (rig: Rig) => Error][] = [];
      for (const [n, { pulls }] of clean.probes.entries()) {
        for (let throwAt = 0; throwAt < pulls; throwAt++) {
          faults.push([
            { source: (i) => (i === n ? { throwAt, failClose: true } : {}) },
            (rig) => rig.probes[n].pullError,
          ]);
        }
      }
      for (let throwAtCall = 0; throwAtCall < clean.calls; throwAtCall++) {
        faults.push([{ throwAtCall }, (rig) => rig.callbackError]);
      }
      // A sort may need fewer comparisons when they answer at once, as they do for `byHand`.
      const [whole, prompt] = build({}, false);
      await whole.collect();
      for (const [fault, expected] of faults) {
        for (const [i, read] of [byHand, ...LOOPS].entries()) {
          if (i === 0 && (fault.throwAtCall ?? -1) >= prompt.calls) continue;
          const [iter, rig] = build(fault, i > 0);
          let last: any;
          const reading = read(iter, (item) => ((last = item), true));
          const error = await (row.catches ? reading.then(() => last.error) : rejection(reading));
          expect(error).to.equal(expected(rig));
          await expectOver(iter, rig);
        }
      }
    });

    it("7: failing cleanups all run, and all are reported", async () => {
      const [iter, rig] = build({ source: () => ({ failClose: true }) });
      const failures = await iter.close().then(
        () => [],
        (error) => error.errors ?? [error],
      );
      expect(failures).to.have.members(rig.probes.map((probe) => probe.closeError));
      await expectOver(iter, rig);
    });

    it("10: a consumer and for await equal next(), whatever their body does", async () => {
      for (const meddle of [
        () => false,
        (iter: Iter) => iter.next(),
        (iter: Iter) => iter.close(),
      ]) {
        for (let at = 0; at < size; at++) {
          const traces = [];
          for (const read of [byHand, ...LOOPS]) {
            const [iter, rig] = build();
            const log = row.readsAhead ? [] : rig.log;
            let seen = 0;
            await read(iter, async (item) => {
              const outcome = seen++ === at ? await meddle(iter) : true;
              log.push(Some(item), outcome);
              return outcome !== false;
            });
            traces.push(log);
          }
          expect(traces.slice(1)).to.eql([traces[0], traces[0]]);
        }
      }
    });

    it("11: answers overlapping calls in order", async () => {
      const [iter, rig] = build();
      const steps = await Promise.all(Array.from({ length: size + 2 }, () => iter.next()));
      expect(steps).to.eql([...row.items.map(Some), None, None]);
      await expectOver(iter, rig);
    });

    it("12: close() interrupts pending calls at once, and then waits for the cleanup", async () => {
      const sources: ReturnType<typeof stalled>[] = [];
      const iter: Iter = row.make({
        source: () => sources[sources.push(stalled()) - 1],
        fn: (fn) => fn,
      });
      if (sources.length === 0 || row.firstPulls === 0) return iter.close();
      const [pending, consumer] = [Promise.all([iter.next(), iter.next()]), iter.count()];
      await tick();
      const closing = iter.close();
      expect(await soon(pending)).to.eql([None, None]);
      await (row.unstoppable ? tick() : closing);
      expect(sources.map((source) => source.closes)).to.eql(sources.map(() => 1));
      expect(await consumer).to.equal(0);
    });
  });
}

describe("the async law table", () => {
  it("has a row for every exported iterator class", async () => {
    const made = Object.values(ASYNC_ROWS).map((row) => row.make(new AsyncRig()));
    const missing = Object.entries(lib as Record<string, any>)
      .filter(([, value]) => value.prototype instanceof AsyncIter)
      .filter(([, Class]) => !made.some((iter) => iter.constructor === Class));
    await Promise.all(made.map((iter) => iter.close()));
    expect(missing).to.eql([]);
  });
});
