import { expect } from "chai";
import { channel, fromAsync } from "../../../src/async.js";
import { from, Some } from "../../../src/index.js";
import { deferred, rejection, tick } from "../../support/async.js";
import { Probe } from "../../support/probe.js";

const opened = () => [1, 2, 3, 4].map((n) => new Probe([n]));
const closes = (probes: Probe<unknown>[]) => probes.map((probe) => probe.closes);

describe("a flatten that stops early closes the sources that are in hand", () => {
  const SHARED: Record<string, (it: any) => any> = {
    "the rest of an array": (it) => it,
    "through onClose and withSignal": (it) =>
      it.onClose(() => {}).withSignal(new AbortController().signal),
    "in a cursor": (it) => it.peekable().pipe((cursor: any) => (cursor.peek(2), cursor)),
  };
  const ASYNC: Record<string, (it: any) => any> = {
    "in a prefetch": (it) => it.prefetch(2),
    "through a timeout and a throttle": (it) => it.timeout(60_000).throttle(9, 1).yieldEvery(9),
    "results of mapConcurrent": (it) =>
      it.mapConcurrent(async (each: any) => each, { concurrency: 4 }),
  };

  for (const [side, adopt, ways] of [
    ["sync", from, SHARED],
    ["async", fromAsync, { ...SHARED, ...ASYNC }],
  ] as [string, any, typeof SHARED][]) {
    for (const [name, hold] of Object.entries(ways)) {
      for (const method of ["flatten", "flattenDeep"]) {
        it(`${method}, ${side}: ${name}`, async () => {
          const probes = opened();
          expect(await hold(adopt(probes))[method]().first()).to.eql(Some(1));
          expect(closes(probes)).to.eql([1, 1, 1, 1]);
        });
      }
    }

    it(`flattenDeep, ${side}: inside arrays, even ones that hold themselves`, async () => {
      const [a, b, c, d] = opened();
      const cycle: unknown[] = [d];
      cycle.push(cycle);
      await adopt([[a, b], [[c]], cycle])
        .flattenDeep()
        .first();
      expect(closes([a, b, c, d])).to.eql([1, 1, 1, 1]);
    });
  }

  it("the results of mapConcurrent that come after the close", async () => {
    const [probes, late] = [opened(), deferred()];
    const open = async (probe: Probe<number>) => (
      probe === probes[0] || (await late.promise),
      probe
    );
    const first = fromAsync(probes).mapConcurrent(open, { concurrency: 4 }).flatten().first();
    await tick();
    late.resolve();
    await first;
    await tick();
    expect(closes(probes)).to.eql([1, 1, 1, 1]);
  });

  it("the results of mapConcurrent that follow a failure", async () => {
    const probes = opened();
    const open = async (probe: Probe<number>) =>
      probe === probes[0] ? Promise.reject("no") : probe;
    await rejection(fromAsync(probes).mapConcurrent(open, { concurrency: 4 }).flatten().count());
    expect(closes(probes)).to.eql([0, 1, 1, 1]);
  });

  it("what waits in a channel", async () => {
    const [probes, { iter, trySend }] = [opened(), channel<Probe<number>>({ capacity: 4 })];
    probes.forEach(trySend);
    await iter.flatten().first();
    expect(closes(probes)).to.eql([1, 1, 1, 1]);
  });
});
