import { expect } from "chai";
import fc from "fast-check";
import {
  type AsyncIter,
  chainAsync,
  fromAsync,
  merge,
  resourceAsync,
  zipAsync,
} from "../../../src/async.js";
import { count, None, range, Some } from "../../../src/index.js";
import { and, not, or } from "../../../src/ops/index.js";
import { rejection, soon, tick } from "../../support/async.js";
import { onFakeClock, outcomeOf, sleep } from "../../support/clock.js";
import { runs } from "../../support/length.js";
import { Watched } from "../../support/memory.js";

const durations = fc.array(fc.constantFrom(1, 2, 5, 40), { maxLength: 12 });

/** When each job starts, with a reader that takes each result at once. */
function startsByModel(times: number[], concurrency: number, buffer: number, ordered: boolean) {
  const ends: number[] = [];
  return times.map((time, index) => {
    const yieldedAt = ends.map((end, n) => (ordered ? Math.max(...ends.slice(0, n + 1)) : end));
    const after = (moments: number[], room: number) =>
      [...moments].sort((a, b) => a - b)[index - room] ?? 0;
    const start = Math.max(after(ends, concurrency), after(yieldedAt, concurrency + buffer));
    ends.push(start + time);
    return start;
  });
}

describe("mapConcurrent with a buffer", () => {
  const options = fc.record({
    concurrency: fc.integer({ min: 1, max: 3 }),
    buffer: fc.nat(3),
    ordered: fc.boolean(),
  });

  it("starts each job when the model does", () =>
    fc.assert(
      fc.asyncProperty(durations, options, (times, given) =>
        onFakeClock(async (clock) => {
          const starts: number[] = [];
          const job = (n: number) => (starts.push(clock.now), sleep(times[n]).then(() => n));
          const results = await fromAsync(range(times.length)).mapConcurrent(job, given).collect();
          expect(starts).to.eql(
            startsByModel(times, given.concurrency, given.buffer, given.ordered),
          );
          expect(given.ordered ? results : results.sort((a, b) => a - b)).to.eql([...times.keys()]);
        }),
      ),
    ));

  it("fills the buffer and no more for a slow reader, and starts nothing after a failure", () =>
    fc.assert(
      fc.asyncProperty(durations, options, fc.nat(14), (times, given, failAt) =>
        onFakeClock(async () => {
          let [started, running, taken, hasFailed] = [0, 0, 0, false];
          const faults: string[] = [];
          const iter = fromAsync(range(times.length)).mapConcurrent(async (n) => {
            if (++running > given.concurrency || hasFailed) faults.push(`started ${n}`);
            if (++started - taken > given.concurrency + given.buffer) faults.push(`held ${n}`);
            await sleep(times[n] + n / 100);
            running--;
            hasFailed ||= n === failAt;
            if (n === failAt) throw "boom";
          }, given);
          const slowly = iter.tap(async () => {
            taken++;
            await sleep(500);
            const full = Math.min(times.length, taken + given.concurrency + given.buffer - 1);
            if (given.buffer > 0 && !hasFailed && started < full) faults.push(`idle at ${taken}`);
          });
          const outcome = await outcomeOf(slowly);
          expect([outcome === "boom", faults]).to.eql([failAt < times.length, []]);
        }),
      ),
    ));

  for (const code of [
    "(n, signal = 0) => signal",
    "(...args) => args[1]",
    "function (n) { return arguments[1]; }",
    "({ a = String() }, signal = 0) => signal",
    "((n, signal = 0) => signal).bind()",
  ]) {
    it(`gives a signal to ${code}`, async () => {
      const signals = fromAsync([{}]).mapConcurrent(new Function(`return ${code}`)(), {
        concurrency: 1,
      });
      expect((await signals.collect())[0]).to.be.instanceOf(AbortSignal);
    });
  }
});

describe("the cleanups around mapConcurrent", () => {
  const UPSTREAM: Record<string, (iter: AsyncIter<number>) => AsyncIter<unknown>> = {
    map: (iter) => iter.map((n) => n),
    chunks: (iter) => iter.chunks(3),
    prefetch: (iter) => iter.prefetch(3),
    reverse: (iter) => iter.reverse(),
    take: (iter) => iter.take(4),
    caught: (iter) => iter.caught(),
    timeout: (iter) => iter.timeout(1000),
    peekable: (iter) => iter.peekable(),
    merge: (iter) => merge(iter, [0]),
    zip: (iter) => zipAsync(count(), iter),
    tee: (iter) => iter.tee(1)[0],
    "the outer source of flatMap": (iter) => iter.flatMap((n) => [n]),
    "another one": (iter) => iter.mapConcurrent(async (n) => n, { concurrency: 2 }),
  };
  const ENDS = [
    "the end",
    "the source fails",
    "a callback fails",
    "first",
    "close",
    "abort",
    "timeout",
  ];
  const upstream = fc.array(fc.constantFrom(...Object.keys(UPSTREAM)), { maxLength: 2 });

  it("has the cleanups on both sides follow the last callback, however it ends", () =>
    fc.assert(
      fc.asyncProperty(
        durations,
        upstream,
        fc.constantFrom(...ENDS),
        fc.nat(2),
        fc.boolean(),
        (times, names, end, buffer, ordered) =>
          onFakeClock(async (clock) => {
            const log: string[] = [];
            let read = 0;
            const rows = resourceAsync({
              open() {},
              next() {
                if (read < times.length) return Some(read++);
                if (end === "the source fails") throw "boom";
                return None;
              },
              close: () => log.push("upstream"),
            });
            let calls = 0;
            const write = async (_row: unknown, signal: AbortSignal) => {
              const call = calls++;
              await sleep(end === "abort" || end === "timeout" ? 500 : (times[call] ?? 1));
              log.push(signal.aborted ? "aborted" : "written");
              if (end === "a callback fails" && call === 1) throw "boom";
            };
            const controller = new AbortController();
            const iter = names
              .reduce((each: any, name) => UPSTREAM[name](each), rows)
              .mapConcurrent(write, { concurrency: 3, buffer, ordered })
              .onClose(() => log.push("downstream"))
              .timeout(end === "timeout" ? 10 : Infinity)
              .withSignal(controller.signal);
            if (end === "abort") setTimeout(() => controller.abort("aborted"), 10);
            if (end === "close") setTimeout(() => iter.close(), 3);
            await (end === "first" ? iter.first() : outcomeOf(iter));
            if (end === "timeout") expect(clock.now).to.be.at.most(62);
            await iter.close();
            expect(log.slice(calls)).to.eql(["upstream", "downstream"]);
            if (end === "the end" && !names.includes("take")) expect(log).not.to.include("aborted");
            if (end === "abort") expect(log).not.to.include("written");
          }),
      ),
      { numRuns: runs(400) },
    ));

  const slowly = (iter: AsyncIter<number>, log: unknown[]) =>
    iter.mapConcurrent((n) => sleep(10).then(() => log.push(n)), {
      concurrency: 2,
    });

  it("lets an inner source close as it ends", () =>
    onFakeClock(async () => {
      const log: unknown[] = [];
      await slowly(
        chainAsync(
          fromAsync([1]).onClose(() => log.push("inner")),
          [2],
        ),
        log,
      ).count();
      expect(log).to.eql(["inner", 1, 2]);
    }));

  it("lets the source be closed by itself, once the callbacks have settled", () =>
    onFakeClock(async () => {
      const log: unknown[] = [];
      const source = fromAsync(count()).onClose(() => log.push("closed"));
      const pending = slowly(source, log).next();
      await source.close();
      expect([log, (await pending).isSome()]).to.eql([[0, 1, "closed"], true]);
    }));

  it("reports a cleanup that fails after a clean end", () =>
    onFakeClock(async () => {
      const source = fromAsync([1]).onClose(() => Promise.reject("no commit"));
      expect(await outcomeOf(slowly(source.chunks(2).flatten(), []))).to.equal("no commit");
    }));
});

describe("throttle", () => {
  const pauses = fc.array(fc.tuple(fc.constantFrom(0, 0, 30, 250), fc.constantFrom(0, 0, 7, 300)), {
    maxLength: 15,
  });

  it("gives each item as soon as the limit allows, whatever the source, the reader and the date do", () =>
    fc.assert(
      fc.asyncProperty(pauses, fc.integer({ min: 1, max: 4 }), (steps, limit) =>
        onFakeClock(async (clock) => {
          const pause = (ms: number) => (ms > 0 ? sleep(ms) : undefined);
          const given: number[] = [];
          await fromAsync(steps)
            .tap(([source]) => pause(source))
            .throttle(limit, 100)
            .forEach(([, reader], n) => {
              given.push(performance.now());
              clock.setSystemTime(n % 2 ? 0 : 1e12);
              return pause(reader);
            });
          const model: number[] = [];
          steps.reduce((now, [source, reader], n) => {
            model.push(Math.max(now, (model[n - limit] ?? -100) + 100) + source);
            return model[n] + reader;
          }, 0);
          expect(given).to.eql(model);
        }),
      ),
    ));

  it("keeps to the limit with the items that were read ahead of an abort", () =>
    onFakeClock(async (clock) => {
      const controller = new AbortController();
      setTimeout(() => controller.abort("aborted"), 10);
      const times = fromAsync(count())
        .withSignal(controller.signal)
        .prefetch(2)
        .throttle(1, 100)
        .map(() => clock.now);
      expect((await times.caught().collect()).join()).to.equal(
        "Ok(0),Ok(100),Ok(200),Err(aborted)",
      );
    }));

  for (const [name, cut] of Object.entries<(source: AsyncIter<number>, signal: AbortSignal) => any>(
    {
      "an abort downstream": (source, signal) => source.throttle(1, 1e6).withSignal(signal),
      "an abort upstream": (source, signal) =>
        source
          .withSignal(signal)
          .map((n) => n)
          .throttle(1, 1e6),
      "a close"(source, signal) {
        const iter = source.throttle(1, 1e6);
        signal.addEventListener("abort", () => iter.close());
        return iter;
      },
    },
  )) {
    it(`ends its wait at ${name}, and leaves no timer`, () =>
      onFakeClock(async (clock) => {
        const controller = new AbortController();
        setTimeout(() => controller.abort("aborted"), 10);
        expect(await outcomeOf(cut(fromAsync(count()), controller.signal))).to.eql(
          name === "a close" ? [0] : "aborted",
        );
        expect([clock.now, clock.countTimers()]).to.eql([10, 0]);
      }));
  }
});

describe("yieldEvery", () => {
  /** How many items pass between turns of the event loop, if they take so many milliseconds each. */
  async function slices(costs: number[], ms: number) {
    const { now } = performance;
    let time = 0;
    performance.now = () => time;
    try {
      const counts = [0];
      let isDone = false;
      const watch = () => isDone || (counts.push(0), setImmediate(watch));
      setImmediate(watch);
      await fromAsync(costs)
        .yieldEvery(ms)
        .forEach((cost) => {
          time += cost;
          counts[counts.length - 1]++;
        });
      isDone = true;
      return counts.filter(Boolean);
    } finally {
      performance.now = now;
    }
  }

  it("lets the event loop turn once it has been busy for so long", async () => {
    expect(await slices(Array(10).fill(2), 8)).to.eql([4, 4, 2]);
  });

  it("is at most 16 items late, when quick items turn slow", async () => {
    const [first] = await slices([...Array(100).fill(0), ...Array(100).fill(10)], 8);
    expect(first).to.be.within(101, 116);
  });

  it("does not wait if the loop has turned anyway", async () => {
    await using iter = fromAsync(count()).yieldEvery(0);
    await iter.next();
    await tick();
    expect(await soon(iter.next())).to.eql(Some(1));
  });

  for (const [name, lacking] of Object.entries({
    message: ["setImmediate"],
    timer: ["setImmediate", "MessageChannel"],
  })) {
    it(`uses a ${name} where there is no ${lacking.at(-1)}`, async () => {
      const real = Object.getOwnPropertyDescriptors(globalThis);
      for (const each of lacking) Reflect.deleteProperty(globalThis, each);
      try {
        const endless = fromAsync(count()).yieldEvery(1).withSignal(AbortSignal.timeout(5));
        expect((await rejection(endless.count())).name).to.equal("TimeoutError");
      } finally {
        for (const each of lacking) Object.defineProperty(globalThis, each, real[each]);
      }
    });
  }
});

describe("and, or and not, over tests that give promises", () => {
  for (const [kind, big] of Object.entries({
    "an async function": async (n: number) => n > 1,
    "any other": (n: number) => Promise.resolve(n > 1),
  })) {
    const odd = (n: number) => n % 2;
    for (const [name, test, passing] of [
      ["not", not(big), [1]],
      ["and", and(big, odd), [3]],
      ["or", or(not(odd), not(big)), [1, 2]],
    ] as const) {
      it(`${name}, of ${kind}`, async () => {
        const numbers = () => fromAsync([1, 2, 3]);
        expect(await numbers().filter(test).collect()).to.eql(passing);
        expect((await numbers().partition(test))[0]).to.eql(passing);
        expect(await numbers().peekable().nextIf(test)).to.eql(passing[0] === 1 ? Some(1) : None);
        expect(await fromAsync([2]).none(test)).to.equal(name !== "or");
      });
    }
  }

  it("are refused on the sync side if one is async", () => {
    expect(() => range(1).filter(not(async () => true) as any)).to.throw(
      TypeError,
      "must not be async",
    );
  });

  it("refuse a promise on the sync side otherwise", () => {
    const pending = new Map([[1, Promise.resolve(false)]]);
    expect(() =>
      range(3)
        .filter(not((n): any => pending.get(n)))
        .collect(),
    ).to.throw("not: the test gave a promise");
  });
});

describe("paging by recursion", () => {
  it("lets go of the pages that have been read, and of their stages", async () => {
    const [pages, stages] = [new Watched(), new Set<WeakRef<object>>()];
    function page(n: number): AsyncIter<unknown> {
      const get = async () => [pages.make()];
      const iter = fromAsync([get()]).flatMap((items) => chainAsync(items, page(n + 1)));
      stages.add(new WeakRef(iter));
      return iter;
    }
    await using all = page(0);
    await all.byRef().take(1000).count();
    expect(await pages.alive()).to.be.below(40);
    expect([...stages].filter((each) => each.deref())).to.have.length.below(40);
  });

  it("keeps the order and the cleanups, under a stage that has more to give", async () => {
    let open = 0;
    const items = (n: number) => (open++, fromAsync([n]).onClose(() => open--));
    const page = (n: number): AsyncIter<number> =>
      fromAsync(n < 100 ? [n] : []).flatMap(() =>
        n % 10 === 0
          ? chainAsync(items(n), page(n + 1), items(-n - 1))
          : chainAsync(items(n), page(n + 1)),
      );
    const trailers = range(-91, 0, 10).collect();
    expect(await page(0).collect()).to.eql([...range(100), ...trailers]);
    await page(0).nth(90);
    expect(open).to.equal(0);
  });
});

describe("what the manual warns of", () => {
  it("a callback that awaits next() of its own pipeline waits until that is closed", async () => {
    const iter: AsyncIter<unknown> = fromAsync([1, 2]).map(() => iter.next());
    const first = iter.next();
    await tick();
    expect(await soon(first)).to.equal("pending");
    await iter.close();
    expect(await first).to.eql(None);
  });

  it("merge takes an item ahead from a lender", async () => {
    await using lender = fromAsync([1, 2]);
    await merge([0], lender.byRef()).first();
    expect(await lender.next()).to.eql(Some(2));
  });
});
