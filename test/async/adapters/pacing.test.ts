import { expect } from "chai";
import fc from "fast-check";
import { type AsyncIter, fromAsync } from "../../../src/async.js";
import { count, Some } from "../../../src/index.js";
import { rejection, soon, tick } from "../../support/async.js";
import { onFakeClock, outcomeOf, sleep } from "../../support/clock.js";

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
