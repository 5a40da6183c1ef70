import { once } from "node:events";
import http from "node:http";
import { mock } from "node:test";
import { expect } from "chai";
import fc from "fast-check";
import * as lib from "../../../src/async.js";
import { count, Err, from, None, Ok, range, resource, Some } from "../../../src/index.js";
import { writeTo } from "../../../src/node/index.js";
import { deferred, rejection, stalled, tick } from "../../support/async.js";
import { onFakeClock, outcomeOf, sleep } from "../../support/clock.js";
import { runs } from "../../support/length.js";
import { connections, listen } from "../../support/servers.js";

// A pipeline finishes what it has started.

const { channel, fromAsync, fromPushAsync, resourceAsync } = lib;

/** Waits, but only a moment longer once `signal` is aborted. */
const heed = (ms: number, signal?: AbortSignal) =>
  Promise.race([
    sleep(ms),
    new Promise((resolve) => signal?.addEventListener("abort", () => resolve(sleep(3)))),
  ]);

function abortAt(ms: number, reason: unknown = "aborted"): AbortSignal {
  const controller = new AbortController();
  if (ms < Infinity) setTimeout(() => controller.abort(reason), ms);
  return controller.signal;
}

function* failingAfter<T>(...items: T[]) {
  yield* items;
  throw "source";
}

describe("a concurrent stage, on seeded schedules", () => {
  const times = fc.constantFrom(0, 1, 4, 15, 70);
  const steps = fc.array(
    fc.record({ read: times, work: times, fails: fc.constantFrom(0, 0, 0, 0, 1, 2) }),
    { maxLength: 7 },
  );
  const options = fc.record({ concurrency: fc.integer({ min: 1, max: 4 }), buffer: fc.nat(2) });
  const moment = fc.oneof(fc.nat(120), fc.constant(Infinity), fc.constant(Infinity));

  it("gives in order the items and the error that map gives", () =>
    fc.assert(
      fc.asyncProperty(steps, options, fc.boolean(), times, (all, given, sourceFails, pause) =>
        onFakeClock(async () => {
          const source = () =>
            fromAsync(sourceFails ? failingAfter(...all.keys()) : all.keys()).tap((n) =>
              sleep(all[n].read),
            );
          function fn(n: number, signal?: any) {
            if (all[n].fails === 1) throw `at once ${n}`;
            return heed(all[n].work, signal).then(() =>
              all[n].fails || signal?.aborted ? Promise.reject(n) : n,
            );
          }
          const read = (iter: any) =>
            iter
              .caught()
              .tap(() => sleep(pause))
              .collect();
          expect(await read(source().mapConcurrent(fn, given))).to.eql(
            await read(source().map((n) => fn(n))),
          );
        }),
      ),
      { numRuns: runs(300) },
    ));

  const BETWEEN: Record<string, (iter: any, work: any, stop: AbortSignal) => any> = {
    peekable: (iter) => iter.peekable(),
    prefetch: (iter) => iter.prefetch(2),
    chunks: (iter) => iter.chunks(2).flatten(),
    take: (iter) => iter.take(3),
    sorted: (iter) => iter.sorted(),
    tokens: (iter) =>
      lib
        .tokensAsync(iter)
        .records((t) => t.next())
        .orThrow(),
    flatMap: (iter) => iter.flatMap((n: number) => [n]),
    merge: (iter) => lib.merge(iter, []),
    timeout: (iter) => iter.timeout(40),
    stop: (iter, _, stop) => iter.withSignal(stop),
    ordered: (iter, work) => iter.mapConcurrent(work, { concurrency: 2 }),
    unordered: (iter, work) => iter.mapConcurrent(work, { concurrency: 3, ordered: false }),
    flat: (iter, work) =>
      iter.flatMapConcurrent(async (n: number, signal: any) => [await work(n, signal)], {
        concurrency: 2,
      }),
  };
  const plans = fc.record({
    all: steps,
    head: fc.constantFrom("resourceAsync", "resource"),
    sourceFails: fc.boolean(),
    stages: fc.array(fc.constantFrom(...Object.keys(BETWEEN)), { maxLength: 3 }),
    last: fc.constantFrom("ordered", "unordered", "flat"),
    taken: fc.constantFrom(1, 2, Infinity, Infinity),
    stopAt: moment,
    closeAt: moment,
    abortAt: moment,
    timeout: moment,
  });

  it("runs no cleanup of the program's during a callback, and never hangs, however it ends", () =>
    fc.assert(
      fc.asyncProperty(plans, (plan) =>
        onFakeClock(async () => {
          const { all } = plan;
          const cleanups: string[] = [];
          let [running, read] = [0, 0];
          const cleanup = (name: string) => () =>
            void cleanups.push(running > 0 ? `${name} too soon` : name);
          async function work(n: number, signal: AbortSignal) {
            if (cleanups.length > 0) cleanups.push("work too late");
            running++;
            await heed(all[n].work, signal);
            running--;
            if (all[n].fails === 1) throw "work";
            return n;
          }
          function next() {
            if (read < all.length) return Some(read++);
            if (plan.sourceFails) throw "source";
            return None;
          }
          const spec = { open() {}, next, close: cleanup("head") };
          const head =
            plan.head === "resource"
              ? fromAsync(resource(spec))
              : resourceAsync({ ...spec, next: () => sleep(all[read]?.read ?? 1).then(next) });
          const stop = abortAt(plan.stopAt, "stop");
          const iter = [...plan.stages, plan.last]
            .reduce(
              (each, name) => BETWEEN[name](each, work, stop),
              head.onClose(cleanup("upstream")),
            )
            .onClose(cleanup("downstream"))
            .withSignal(abortAt(plan.abortAt))
            .timeout(plan.timeout)
            .take(plan.taken);
          if (plan.closeAt < Infinity) setTimeout(() => iter.close(), plan.closeAt);
          await outcomeOf(iter);
          const isBounded = plan.timeout < Infinity || plan.stages.includes("timeout");
          if (!isBounded) expect(running).to.equal(0);
          await iter.close();
          expect(cleanups.filter((name) => name !== "head")).to.eql(["upstream", "downstream"]);
        }),
      ),
      { numRuns: runs(1200) },
    ));
});

describe("work that has started", () => {
  const STAGES: Record<string, (iter: any, fn: any) => any> = {
    ordered: (iter, fn) => iter.mapConcurrent(fn, { concurrency: 4 }),
    unordered: (iter, fn) => iter.mapConcurrent(fn, { concurrency: 4, ordered: false }),
    flat: (iter, fn) =>
      iter.flatMapConcurrent(async (n: number, signal: any) => [await fn(n, signal)], {
        concurrency: 4,
      }),
  };
  for (const [name, stage] of Object.entries(STAGES)) {
    const write = (ms: number) => (n: number, signal: AbortSignal) =>
      sleep(ms).then(() => (signal.aborted ? "aborted" : n));

    it(`${name}: is given before the error of the source, of its timeout or of its abort`, () =>
      onFakeClock(async () => {
        for (const [source, error] of [
          [() => fromAsync(failingAfter(1, 2, 3)), "source"],
          [() => fromAsync(stalled(1, 2, 3)).timeout(10), "TimeoutError"],
          [() => fromAsync(stalled(1, 2, 3)).withSignal(abortAt(10)), "aborted"],
        ] as const) {
          const seen: unknown[] = [];
          const outcome = await outcomeOf(
            stage(source(), write(500)).tap((n: number) => seen.push(n)),
          );
          expect([seen, outcome]).to.eql([[1, 2, 3], error]);
        }
      }));

    it(`${name}: reports its own failure in place of the source's`, () =>
      onFakeClock(async () => {
        const failing = () => sleep(5).then(() => Promise.reject("work"));
        expect(await outcomeOf(stage(fromAsync(failingAfter(1)), failing))).to.equal("work");
      }));

    for (const [title, end, outcome, time] of [
      [
        "an abort waits for it, and for the cleanup",
        (it) => it.withSignal(abortAt(10)),
        "aborted",
        520,
      ],
      [
        "so do two stages with one abort",
        (it, one = abortAt(10)) => it.withSignal(one).withSignal(AbortSignal.any([one])),
        "aborted",
        520,
      ],
      [
        "a later abort does not",
        (it) => it.withSignal(abortAt(10)).withSignal(abortAt(100, "later")),
        "aborted",
        150,
      ],
      ["nor does a timeout", (it) => it.timeout(10), "TimeoutError", 60],
      [
        "a timeout ends the wait of an abort",
        (it) => it.withSignal(abortAt(10)).timeout(100),
        "aborted",
        110,
      ],
    ] as [string, (iter: any) => any, string, number][]) {
      it(`${name}: ${title}`, () =>
        onFakeClock(async (clock) => {
          const closed = deferred<number>();
          const iter = end(
            stage(fromAsync([1, 2]), write(500)).onClose(() =>
              sleep(20).then(() => closed.resolve(clock.now)),
            ),
          );
          expect(await outcomeOf(iter)).to.equal(outcome);
          expect(clock.now).to.be.within(time, time + 1);
          expect(await closed.promise).to.equal(520);
        }));
    }

    it(`${name}: is waited for by an abort, after a stop or a timeout upstream`, () =>
      onFakeClock(async (clock) => {
        const source = fromAsync(stalled(1)).timeout(5).withSignal(abortAt(10, "stop"));
        expect(await outcomeOf(stage(source, write(500)).withSignal(abortAt(200)))).to.equal(
          "aborted",
        );
        expect(clock.now).to.be.within(500, 501);
      }));

    it(`${name}: holds up an early exit, but no longer than a timeout`, () =>
      onFakeClock(async (clock) => {
        const iter = () => stage(fromAsync([0, 500]), sleep);
        await iter().first();
        expect(clock.now).to.equal(500);
        await iter().timeout(100).first();
        for await (const _ of iter().timeout(100)) break;
        expect(clock.now).to.be.within(700, 702);
      }));

    it(`${name}: keeps the signal of a resource whole at a clean end`, () =>
      onFakeClock(async () => {
        let opened: AbortSignal;
        const rows = resourceAsync({
          open: (signal) => (opened = signal),
          next: () => Some(1),
          close() {},
        });
        const seen = await stage(rows.take(2), () => sleep(5).then(() => opened.aborted)).collect();
        expect([seen, opened!.aborted]).to.eql([[false, false], true]);
      }));

    it(`${name}: is freed if it sends to the channel that feeds it`, () =>
      onFakeClock(async () => {
        for (const [failAt, limit, taken] of [
          [2, 99, 99],
          [99, 3, 99],
          [99, 99, 0],
        ]) {
          const { iter, send } = channel<number>();
          void send(1);
          async function crawl(n: number) {
            if (n === failAt) throw "work";
            await Promise.all(range(9).map((i) => send(9 * n + i - 7)));
          }
          const crawling = stage(iter.take(limit), crawl).withSignal(
            abortAt(taken === 0 ? 10 : Infinity),
          );
          const outcome = await outcomeOf(crawling);
          expect(Array.isArray(outcome) ? outcome.length : outcome).to.equal(
            failAt === 2 ? "work" : limit === 3 ? 3 : "aborted",
          );
        }
      }));

    it(`${name}: is freed if it writes to the socket that is being read, and the peer does not read`, async () => {
      using server = await connections("TCP");
      for (const isNested of [false, true]) {
        const [served, client] = await server.pair();
        client.write("a");
        const controller = new AbortController();
        const reply = () =>
          new Promise(
            (sent) => (
              served.write(Buffer.alloc(5e7), sent),
              setTimeout(() => controller.abort("aborted"), 5)
            ),
          );
        const iter = isNested
          ? fromAsync(served).flatMap((chunk) => stage(fromAsync([chunk]), reply))
          : stage(fromAsync(served), reply);
        expect(await outcomeOf(iter.withSignal(controller.signal))).to.equal("aborted");
        expect(served.destroyed).to.equal(true);
      }
    });

    it(`${name}: can still reply on a socket whose reading has come to its end`, async () => {
      using server = await connections("TCP");
      const [served, client] = await server.pair();
      client.write("a\nb\nc\n");
      const requests = lib.linesAsync(served).orThrow().take(2);
      const replied = stage(requests, (line: string) =>
        sleep(20).then(() => served.write(line)),
      ).count();
      expect([await fromAsync(client).join(""), await replied]).to.eql(["ab", 2]);
    });

    it(`${name}: is freed if it waits for a section of the cursor that is being read`, () =>
      onFakeClock(async () => {
        const input = lib.charsAsync(stalled("ab"));
        const heads = input.records((c) => c.next()).throttle(1, 1000);
        const iter = stage(heads, () => input.section(5).collect());
        expect(await outcomeOf(iter.withSignal(abortAt(10)))).to.equal("aborted");
      }));
  }

  it("is not an endless feed of flatMapConcurrent, whose source fails", () =>
    onFakeClock(async () => {
      let open = 0;
      const feed = () => (
        open++,
        fromAsync(count())
          .tap(() => sleep(1))
          .onClose(() => sleep(1).then(() => open--))
      );
      const feeds = fromAsync(failingAfter(0, 50))
        .tap(() => sleep(5))
        .flatMapConcurrent((ms) => sleep(ms).then(feed), { concurrency: 3 });
      expect([await outcomeOf(feeds), open]).to.eql(["source", 0]);
    }));

  it("is not a slow map, in a proxy whose client leaves", async () => {
    const [ended, source] = [deferred<any>(), stalled("a", "b")];
    const slow = (chunk: string) => (chunk === "a" ? chunk : new Promise<string>(() => {}));
    using server = await listen(
      http.createServer((_, response) =>
        writeTo(response, fromAsync(source).map(slow)).catch(ended.resolve),
      ),
    );
    const [reply] = await once(http.get(server.url), "response");
    reply.destroy();
    expect([(await ended.promise).code, source.closes]).to.eql(["ERR_STREAM_PREMATURE_CLOSE", 1]);
  });
});

for (const [side, open] of Object.entries<(source: any) => any>({ sync: from, async: fromAsync })) {
  describe(`chunks, ${side}, over a source that fails`, () => {
    const chunks = () => open(failingAfter(1, 2, 3)).chunks(2);
    const thrown = (use: () => unknown) => rejection((async () => use())());

    it("gives what it holds, and then the error", async () => {
      expect(await chunks().caught().collect()).to.eql([Ok([1, 2]), Ok([3]), Err("source")]);
      const [stepped, pushed] = [chunks(), [] as unknown[]];
      expect([
        await stepped.next(),
        await stepped.next(),
        await thrown(() => stepped.next()),
      ]).to.eql([Some([1, 2]), Some([3]), "source"]);
      await stepped.close();
      expect([
        await thrown(() => chunks().forEach((chunk: any) => pushed.push(chunk))),
        pushed,
      ]).to.eql(["source", [[1, 2], [3]]]);
    });

    it("throws it at a close, and in place of a later one", async () => {
      const pair = ([, b]: number[]) => b.toFixed();
      for (const use of [
        (it: any) => it.nth(1),
        (it: any) => it.take(2).collect(),
        async (it: any) => (await it.next(), await it.next(), it.close()),
        (it: any) => it.forEach(pair),
        async (it: any, pairs = it.map(pair)) => (await pairs.next(), pairs.next()),
      ])
        expect(await thrown(() => use(chunks())), String(use)).to.equal("source");
      expect(await chunks().first()).to.eql(Some([1, 2]));
    });
  });
}

describe("withSignal", () => {
  it("throws the abort of a callback upstream, and no item", async () => {
    for (const stage of [
      (it: any) => it.sorted(),
      (it: any) => lib.linesAsync(it),
      (it: any) => it.drop(1),
    ]) {
      const controller = new AbortController();
      const source = fromAsync(["b", "a", "\n"]).tap(
        (text) => text === "a" && controller.abort("aborted"),
      );
      expect(await rejection(stage(source).withSignal(controller.signal).first())).to.equal(
        "aborted",
      );
    }
  });

  it("lets a timer abort a source that is always ready", async () => {
    for (const stage of [
      (it: any) => it,
      (it: any) => it.filter(() => false),
      (it: any) => it.map(async () => 1),
    ]) {
      const iter = stage(fromAsync(range(2e7))).withSignal(AbortSignal.timeout(10));
      expect((await rejection(iter.count())).name).to.equal("TimeoutError");
    }
  });
});

describe("timeout", () => {
  it("bounds the wait of an early exit for a producer that never ends", () =>
    onFakeClock(async (clock) => {
      const endless = fromPushAsync<number>((emit) => emit(1).then(() => sleep(Infinity)));
      expect([await endless.timeout(100).first(), clock.now]).to.eql([Some(1), 100]);
    }));

  it("does not bound that for a cleanup after it", () =>
    onFakeClock(async (clock) => {
      await fromAsync([1, 2])
        .timeout(100)
        .onClose(() => sleep(500))
        .first();
      expect(clock.now).to.equal(500);
    }));
});

describe("throttle", () => {
  it("follows the mock timers of node:test, which leave the clock alone", async () => {
    const seen: number[] = [];
    mock.timers.enable({ apis: ["setTimeout"] });
    try {
      void fromAsync(range(3))
        .throttle(1, 1000)
        .forEach((n) => seen.push(n));
      for (const expected of [1, 2, 3]) {
        await tick();
        expect(seen).to.have.length(expected);
        mock.timers.tick(1000);
      }
    } finally {
      mock.timers.reset();
    }
  });
});
