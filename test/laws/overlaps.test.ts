import { AsyncLocalStorage } from "node:async_hooks";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { type AsyncIter, chainAsync, channel, fromAsync } from "../../src/async.js";
import { fromPushAsync, merge } from "../../src/async.js";
import { count, from, mergeSorted, of, range, Result } from "../../src/index.js";
import { deferred, rejection, slowly, stalled, tick } from "../support/async.js";
import { Probe, thrownBy } from "../support/probe.js";

const boom = new Error("boom");
const fail = () => {
  throw boom;
};

const READ_AHEAD: Record<string, (iter: AsyncIter<any>) => AsyncIter<any>> = {
  prefetch: (iter) => iter.prefetch(50),
  merge: (iter) => merge(iter),
  mapConcurrent: (iter) => iter.mapConcurrent(async (item) => item, { concurrency: 50 }),
  "two of them, apart": (iter) => iter.prefetch(9).filter(Boolean).prefetch(9),
};

describe("closing stops everything upstream at once", () => {
  for (const [name, ahead] of Object.entries(READ_AHEAD)) {
    it(`${name} starts nothing while an inner cleanup runs, and is cleaned up after it`, async () => {
      const log: string[] = [];
      const jobs = fromAsync(count(1)).onClose(() => log.push("outer"));
      const inner = () => fromAsync(count()).onClose(() => sleep(20).then(() => log.push("inner")));
      const iter = ahead(jobs.tap(() => tick(log.push("job")))).flatMap(inner);
      await iter.next();
      log.length = 0;
      await iter.close();
      expect(log).to.eql(["inner", "outer"]);
    });
  }

  it("an inner cleanup may wait for the outer producer's signal", async () => {
    const outer = fromPushAsync<AbortSignal>((emit, signal) => emit(signal));
    const iter = outer.flatMap((signal) =>
      fromAsync(count()).onClose(() => signal.aborted || once(signal, "abort")),
    );
    expect((await iter.first()).unwrap()).to.equal(0);
  });
});

describe("no failed cleanup is lost", () => {
  for (const [name, ahead] of Object.entries(READ_AHEAD)) {
    it(`behind ${name}, with a slow reader that stops early`, async () => {
      const sources = [
        fromAsync([1, 2]).onClose(fail),
        fromAsync([1, 2])
          .onClose(async () => fail())
          .map(Number),
        fromAsync(new Probe([1, 2], { throwAt: 2 }))
          .onClose(fail)
          .chain([3]),
      ];
      for (const source of sources) {
        const reading = ahead(source)
          .take(2)
          .forEach(() => tick());
        expect(await rejection(reading)).to.equal(boom);
      }
    });
  }

  it("one that fails after close() has resolved goes to the console", async () => {
    const [gate, logged, { error }] = [deferred(), [] as unknown[], console];
    async function* stuck() {
      try {
        yield await gate.promise;
      } finally {
        fail();
      }
    }
    const late = fromAsync([1]).flatMap(() => gate.promise.then(() => of().onClose(fail)));
    for (const iter of [late, fromAsync(stuck())]) await Promise.all([iter.next(), iter.close()]);
    console.error = (_, failure) => logged.push(failure);
    gate.resolve();
    await tick().finally(() => (console.error = error));
    expect(logged).to.eql([boom, boom]);
  });

  it("an error that a borrower left behind reaches the next reader", async () => {
    const lender = fromAsync(new Probe([], { throwAt: 0 })).onClose(tick);
    const view = lender.byRef();
    await Promise.all([view.next(), view.close()]);
    expect((await rejection(lender.take(1).collect())).message).to.equal("pull failed");
  });
});

describe("promises that reject before their turn", () => {
  for (const hold of [Array.from, (all: unknown[]) => new Set(all), from] as any[]) {
    it("give one rejection, in order", async () => {
      const items = hold([sleep(5, 1), Promise.reject(boom), Promise.reject(new Error("later"))]);
      const all = await fromAsync(items as unknown[])
        .caught()
        .collect();
      expect(all.map(String)).to.eql(["Ok(1)", "Err(boom)"]);
    });
  }
});

describe("a callback runs in its reader's async context", () => {
  const storage = new AsyncLocalStorage<string>();
  const note = (seen: unknown[]) => () => seen.push(storage.getStore());
  const READERS: Record<string, (iter: AsyncIter<number>) => Promise<unknown>> = {
    "a consumer": (iter) => iter.count(),
    "next()": (iter) => Promise.all([iter.next(), iter.next(), iter.next()]),
    ...Object.fromEntries(
      Object.entries(READ_AHEAD).map(([name, ahead]) => [name, (iter) => ahead(iter).count()]),
    ),
  };

  for (const [name, read] of Object.entries(READERS)) {
    it(`not the sender's, under ${name}`, async () => {
      const [{ iter, send, end }, seen] = [channel<number>(), []];
      const reading = storage.run("reader", () => read(iter.tap(note(seen))));
      await storage.run("sender", () =>
        send(1)
          .then(() => tick().then(() => send(2)))
          .then(end),
      );
      await reading;
      expect(seen).to.eql(["reader", "reader"]);
    });
  }

  it("on each branch of a tee, and for each of two overlapping calls", async () => {
    const [a, b] = fromAsync(slowly(range(2))).tee();
    const [left, right] = [[], []];
    const stepped = b.tap(note(right));
    await Promise.all([
      storage.run("a", () => a.forEach(note(left))),
      ...["b", "c"].map((name) => storage.run(name, () => stepped.next())),
    ]);
    expect([...left, ...right]).to.eql(["a", "a", "b", "c"]);
  });
});

describe("law 9: depth and breadth", () => {
  it("paging by recursion takes no stack for the pages before, and closes the last", async () => {
    for (const wait of [(n: number) => n, async (n: number) => n] as any[]) {
      const last = stalled(0);
      const page = (n: number): AsyncIter<number> =>
        fromAsync([n])
          .map(wait)
          .flatMap(() => chainAsync([1], n < 6000 ? page(n + 1) : last));
      expect([await page(1).take(6001).sum(), last.closes]).to.eql([6000, 1]);
    }
  });

  const STAGES: Record<string, (iter: any) => any> = {
    map: (iter) => iter.map(Number),
    drop: (iter) => iter.drop(0),
    zip: (iter) => iter.zip(count()),
    flatMap: (iter) => iter.flatMap(Array.of),
  };
  for (const [name, stack] of Object.entries(STAGES)) {
    it(`a stack of ${name} too deep to read fails, and closes its source`, async () => {
      for (const [wrap, read] of [
        [from, "next"],
        [from, "collect"],
        [fromAsync, "next"],
      ] as [any, string][]) {
        const probe = new Probe([1]);
        const iter = range(20_000).fold(wrap(probe), stack);
        expect(await rejection((async () => iter[read]())())).to.be.instanceOf(RangeError);
        expect(probe.closes).to.equal(1);
      }
    });
  }

  it("a deep pipeline reports the failure of its source's cleanup", async () => {
    const deep = (iter: any) => range(1000).fold(iter.onClose(fail), STAGES.map);
    expect(thrownBy(() => deep(of(1)).collect())).to.equal(boom);
    expect(await Result.fromPromise(deep(fromAsync([1])).collect())).to.include({ error: boom });
  });

  it("stacked diamonds, and many branches, take linear time", async () => {
    const diamonds = range(60).fold(fromAsync(slowly(range(20))), (iter) => {
      const [a, b] = iter.tee();
      return a.zip(b).map(([n]) => n);
    });
    const branches = fromAsync(slowly(range(3))).tee(20_000);
    const sums = await Promise.all(branches.map((branch) => branch.sum()));
    expect([await diamonds.sum(), from(sums).sum()]).to.eql([190, 60_000]);
  });
});

describe("mergeSorted", () => {
  it("closes the sources that a failing generator has given", () => {
    const given = new Probe([1], { failClose: true });
    function* sources() {
      yield given;
      fail();
    }
    expect([thrownBy(() => mergeSorted<number>(sources()).next()), given.closes]).to.eql([boom, 1]);
  });
});
