import { expect } from "chai";
import fc from "fast-check";
import {
  type AsyncIter,
  borrowStream,
  fromAsync,
  interleaveAsync,
  merge,
  retry,
} from "../../src/async.js";
import { Result } from "../../src/index.js";
import { runs } from "../support/length.js";
import { Probe } from "../support/probe.js";

/** One run: hands out sources and callbacks that answer when the scheduler says, and watches them. */
class World {
  readonly probes: Probe<number>[] = [];
  readonly streams: ReadableStream<number>[] = [];
  readonly controller = new AbortController();
  /** What was pulled or called after the pipeline was stopped. */
  readonly late: string[] = [];
  stopped = false;
  cleaning = 0;

  constructor(
    private readonly scheduler: fc.Scheduler,
    private readonly plans: { throwAt: number; failClose: boolean }[],
  ) {}

  later<T>(work: () => T): Promise<T> {
    return this.scheduler
      .schedule(Promise.resolve(Result.try(work)))
      .then((outcome) => outcome.unwrapOrElse((error) => Promise.reject(error)));
  }

  source(): AsyncIter<number> {
    const probe = new Probe([1, 2, 3], this.plans[this.probes.length % this.plans.length]);
    this.probes.push(probe);
    return fromAsync({
      next: () => this.work("pull", () => probe.next()),
      close: () => (
        this.cleaning++,
        this.later(() => probe.close()).finally(() => this.cleaning--)
      ),
    });
  }

  /** An endless web stream, for a borrower. */
  stream(): ReadableStream<number> {
    const pull = (controller: ReadableStreamDefaultController) =>
      this.later(() => controller.enqueue(0));
    this.streams.push(new ReadableStream({ pull }, { highWaterMark: 0 }));
    return this.streams.at(-1)!;
  }

  work<T>(name: string, work: () => T): Promise<T> {
    if (this.stopped) this.late.push(name);
    return this.later(work);
  }
}

const STAGES: Record<string, (iter: AsyncIter<any>, w: World) => AsyncIter<any>> = {
  map: (iter, w) => iter.map((n) => w.work("map", () => n)),
  take: (iter) => iter.take(2),
  chunks: (iter) => iter.chunks(2, { maxWaitMs: 60_000 }),
  peekable: (iter) => iter.peekable(),
  prefetch: (iter) => iter.prefetch(2),
  mapConcurrent: (iter, w) => iter.mapConcurrent((n) => w.work("job", () => n), { concurrency: 2 }),
  flatMap: (iter, w) => iter.flatMap(() => w.source().take(2)),
  flatMapConcurrent: (iter, w) =>
    iter.flatMapConcurrent(() => w.source().take(2), { concurrency: 2 }),
  borrowStream: (iter, w) => merge(iter, borrowStream(w.stream()).timeout(60_000).take(2)),
  chain: (iter, w) => iter.chain(w.source()),
  zip: (iter, w) => iter.zip(w.source()),
  merge: (iter, w) => merge(iter, w.source()),
  timeout: (iter) => iter.timeout(60_000),
  retry: (iter, w) => iter.chain(retry(() => w.source(), { resumes: true, attempts: 1 })),
  sortedBy: (iter, w) => iter.sortedBy(() => w.work("key", () => 0)),
  subtract: (iter, w) => iter.subtract(w.source().take(1)),
  interleave: (iter, w) => interleaveAsync(iter, w.source()),
  flattenDeep: (iter, w) => iter.map(() => w.source()).flattenDeep(),
  diamond: (iter) => merge(...iter.tee()),
};

const READERS: Record<string, (iter: AsyncIter<any>, w: World) => Promise<unknown>> = {
  forEach: (iter, w) => iter.forEach(() => w.work("body", () => {})),
  first: (iter) => iter.first(),
  async "for await"(iter, w) {
    for await (const _ of iter) await w.later(() => {});
  },
  next: (iter) => Promise.all([iter.next(), iter.next()]),
};

const leaves = (error: any): unknown[] => error?.errors?.flatMap(leaves) ?? [error];

describe("any async pipeline, with several readers, stopped at any moment", () => {
  it("starts no work after that, pulls nothing past its end, closes all once, and loses no error", () =>
    fc.assert(
      fc.asyncProperty(
        fc.scheduler(),
        fc.array(fc.constantFrom(...Object.keys(STAGES)), { maxLength: 4 }),
        fc.array(fc.constantFrom(...Object.keys(READERS)), { minLength: 1, maxLength: 3 }),
        fc.array(fc.record({ throwAt: fc.nat(20), failClose: fc.boolean() }), { minLength: 1 }),
        fc.constantFrom("close", "abort", "never"),
        fc.nat(12),
        async (scheduler, stages, readers, plans, stop, delay) => {
          const w = new World(scheduler, plans);
          const built = stages.reduce((iter, name) => STAGES[name](iter, w), w.source());
          const iter = built.withSignal(w.controller.signal);
          const reported: unknown[] = [];
          const watch = (promise: Promise<unknown>) =>
            promise.catch((error) => reported.push(...leaves(error)));

          async function stopper() {
            for (let i = 0; i < delay; i++) await w.later(() => {});
            w.stopped = stop !== "never";
            if (stop === "close") await iter.close();
            if (stop === "abort") w.controller.abort("aborted");
          }
          const runs = [...readers.map((name) => READERS[name](iter, w)), stopper()];
          await scheduler.waitFor(Promise.all(runs.map(watch)).then(() => watch(iter.close())));
          expect(w.cleaning, "cleanups that close() did not wait for").to.equal(0);
          await scheduler.waitIdle();

          expect(w.streams.filter(({ locked }) => locked)).to.eql([]);
          expect(w.late).to.eql([]);
          for (const probe of w.probes) expect(probe).to.include({ closes: 1, latePulls: 0 });
          // Law 7 lets an earlier error stand for a failed cleanup, but something must be said.
          const plan = (i: number) => plans[i % plans.length];
          if (w.probes.some((_, i) => plan(i).failClose)) expect(reported).to.not.eql([]);
          const readToEnd = stop === "never" && readers.every((name) => name.startsWith("for"));
          if (readToEnd && !stages.some((name) => /take|zip|flatMap|subtract/.test(name))) {
            const threw = w.probes.some((probe, i) => probe.pulls > plan(i).throwAt);
            if (threw) expect(reported).to.not.eql([]);
          }
        },
      ),
      { numRuns: runs(600) },
    ));
});
