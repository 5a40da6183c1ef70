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
import { onFakeClock, outcomeOf, sleep } from "../../support/clock.js";
import { runs } from "../../support/length.js";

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
