import { expect } from "chai";
import {
  channel,
  fromAsync,
  fromFnAsync,
  resourceAsync,
  retry,
  successorsAsync,
} from "../../../src/async.js";
import { count, Err, fromFn, None, of, Ok, range, resource, Some } from "../../../src/index.js";
import { rejection, slowly, stalled, tick } from "../../support/async.js";
import { onFakeClock, sleep } from "../../support/clock.js";
import { Probe } from "../../support/probe.js";

const boom = new Error("boom");

describe("timeout", () => {
  it("closes the source at a slow read, and throws", () =>
    onFakeClock(async () => {
      const source = stalled(1);
      const [first, second] = await fromAsync(source).timeout(5).caught().collect();
      expect([first, source.closes]).to.eql([Ok(1), 1]);
      expect(second.unwrapErr()).to.include({
        name: "TimeoutError",
        message: "timeout: no item came within 5 ms",
      });
    }));

  it("does not count the consumer's time, even with a read under way", () =>
    onFakeClock(async () => {
      const slow = () =>
        fromAsync(slowly(range(3)))
          .map(async (n) => n)
          .timeout(40);
      const bodies = [slow(), slow().chunks(9, { maxWaitMs: 0 }).flatten()];
      const sums = bodies.map((iter) =>
        iter.fold(0, (total, n) => sleep(80).then(() => total + n)),
      );
      expect(await Promise.all(sums)).to.eql([3, 3]);
    }));
});

describe("retry", () => {
  const failing = (...items: number[]) =>
    new Probe(items, { throwAt: items.length, failClose: true });

  it("counts failures in a row, resumes from the last item, and aborts each attempt", async () => {
    const sources = [failing(), failing(1), failing(), failing(2), failing(), failing(), failing()];
    const [contexts, delays]: any[][] = [[], []];
    const delayMs = (attempt: number) => (delays.push(attempt), 0);
    const all = retry<number>(async (context) => sources[contexts.push(context) - 1], {
      resumes: true,
      attempts: 3,
      delayMs,
    });
    expect(await all.caught().collect()).to.eql([Ok(1), Ok(2), Err(sources[5].pullError)]);
    expect(
      contexts.map(({ attempt, last, signal }) => `${attempt} ${last} ${signal.aborted}`),
    ).to.eql([
      "1 None true",
      "2 None true",
      "2 Some(1) true",
      "3 Some(1) true",
      "2 Some(2) true",
      "3 Some(2) true",
    ]);
    expect([delays, sources.map((source) => source.closes)]).to.eql([
      [1, 1, 2, 1, 2],
      [1, 1, 1, 1, 1, 1, 0],
    ]);
  });

  it("stops at an error that when() refuses, and does not reopen for a failed cleanup", async () => {
    let opened = 0;
    const refused = retry(() => (opened++, Promise.reject(boom)), {
      resumes: true,
      attempts: 9,
      when: async (e) => e !== boom,
    });
    const unclosable = retry(() => (opened++, of(1).onClose(() => JSON.parse("!"))), {
      resumes: true,
      attempts: 9,
    });
    expect(await rejection(refused.next())).to.equal(boom);
    expect([(await rejection(unclosable.count())).name, opened]).to.eql(["SyntaxError", 2]);
  });

  it("rejects bad arguments at the call, and a bad delay when it meets it", async () => {
    for (const [options, message] of [
      [undefined, "options must be an object"],
      [{ attempts: 0 }, "attempts must be a positive integer or Infinity"],
      [{ attempts: 1, delayMs: -1 }, "delayMs must be from 0"],
      [{ attempts: 1, when: 1 }, "when must be a function"],
      [{ attempts: 1 }, "resumes must be true if a new source repeats no item"],
    ] as [never, string][]) {
      expect(() => retry(() => [], options)).to.throw(`retry: ${message}`);
    }
    expect(() => fromAsync([]).timeout(NaN)).to.throw(RangeError, "timeout: ms must be");
    const late = retry(() => failing(), { resumes: true, attempts: 2, delayMs: () => NaN });
    expect((await rejection(late.next())).message).to.contain("delayMs's result");
  });
});

describe("chunks", () => {
  it("batches by time alone, and only with a time", async () => {
    const { iter, trySend } = channel<number>({ capacity: Infinity });
    range(5000).forEach(trySend);
    expect((await iter.chunks(Infinity, { maxWaitMs: 5 }).first()).unwrap()).to.have.length(5000);
    expect(() => fromAsync([]).chunks(Infinity)).to.throw(RangeError, "chunks: size");
  });

  it("gives the unfinished chunk before the error, if asked to", async () => {
    const probe = new Probe([1, 2, 3], { throwAt: 3 });
    const all = await fromAsync(slowly(probe)).chunks(2).caught().collect();
    expect([all, probe.latePulls]).to.eql([[Ok([1, 2]), Ok([3]), Err(probe.pullError)], 0]);
  });
});

describe("async seekable", () => {
  it("seeks, in the order of the calls, within its history", async () => {
    const cursor = fromAsync(slowly(range(6))).seekable({ history: 2 });
    const moves = [
      cursor.seekTo(3),
      cursor.seek(-1),
      cursor.rewind(),
      cursor.seek(9),
      cursor.seek(-2),
    ];
    const outcomes = (await Promise.all(moves)).map((move) =>
      move.unwrapOrElse((error) => error.code),
    );
    expect(outcomes).to.eql([3, 2, "FORGOTTEN", "PAST_END", 4]);
    expect([cursor.current(), cursor.buffered(), await cursor.peek(1)]).to.eql([
      Some(3),
      [4, 5],
      Some(5),
    ]);
    await cursor.close();
    expect((await cursor.seekTo(9)).unwrapErr().code).to.equal("CLOSED");
  });

  it("moves back after an attempt that fails or rejects, with no history", async () => {
    const cursor = fromAsync(slowly(range(6))).seekable({ history: 0 });
    await cursor.attempt((c) => c.nextWhile((n) => n < 3).then(() => None));
    expect(
      await rejection(cursor.attempt((c) => c.next().then(() => Promise.reject(boom)))),
    ).to.equal(boom);
    expect([await cursor.attempt((c) => c.next()), cursor.position, cursor.buffered()]).to.eql([
      Some(0),
      1,
      [1, 2, 3],
    ]);
    await cursor.close();
  });
});

describe("sources of steps", () => {
  it("take a native iterator's results, on both sides", async () => {
    const spec = { open: () => [1, 2].values(), next: (it: any) => it.next(), close() {} };
    const steps =
      (it = spec.open()) =>
      () =>
        it.next();
    for (const iter of [
      resource(spec),
      resourceAsync(spec),
      fromFn(steps()),
      fromFnAsync(steps()),
    ]) {
      expect(await iter.collect()).to.eql([1, 2]);
    }
  });

  it("successorsAsync keeps an early rejection for the first pull", async () => {
    const pages = successorsAsync(Promise.reject(boom), () => None);
    await tick();
    expect(await rejection(pages.next())).to.equal(boom);
  });

  it("toPush stops at a signal", async () => {
    const [controller, source] = [new AbortController(), stalled(1)];
    await fromAsync(source).toPush()(() => controller.abort(), controller.signal);
    await fromAsync(count()).toPush()(() => expect.fail(), controller.signal);
    expect(source.closes).to.equal(1);
  });
});
