import { connect, createServer } from "node:net";
import { expect } from "chai";
import { type AsyncIter, charsAsync, fromAsync, merge, retry } from "../../../src/async.js";
import { None, range, Some } from "../../../src/index.js";
import { deferred, rejection, soon, tick } from "../../support/async.js";
import { listen } from "../../support/servers.js";

/** A silent source whose cleanup lasts until the test ends it, as a cursor's does on a slow query. */
function stuck() {
  const cleanup = deferred();
  const source = fromAsync<string>({
    next: () => new Promise<never>(() => {}),
    close: () => cleanup.promise,
  });
  return { source, cleanup };
}

describe("a slow cleanup does not hold up", () => {
  const LIMITS: Record<string, (iter: AsyncIter<string>) => AsyncIter<string>> = {
    "a timeout": (iter) => iter.timeout(1),
    "an abort": (iter) => {
      const controller = new AbortController();
      setTimeout(() => controller.abort(new DOMException("late", "TimeoutError")), 1);
      return iter.withSignal(controller.signal);
    },
  };
  const AFTER: Record<string, (iter: AsyncIter<string>) => AsyncIter<unknown>> = {
    alone: (iter) => iter,
    "under other stages": (iter) =>
      fromAsync([0])
        .flatMap(() => iter.map(String).prefetch(2))
        .chain([]),
    "in a merge": (iter) => merge(iter, []).mapConcurrent(String, { concurrency: 2 }),
    "under a parser": (iter) =>
      charsAsync(iter)
        .records((c) => c.next())
        .orThrow(),
    "in the last attempt of a retry": (iter) => retry(() => iter, { resumes: true, attempts: 1 }),
  };
  for (const [cause, limit] of Object.entries(LIMITS)) {
    for (const [where, wrap] of Object.entries(AFTER)) {
      it(`${cause}, ${where}, and close() waits for it`, async () => {
        const reads = [
          (it: AsyncIter<unknown>) => it.next(),
          (it: AsyncIter<unknown>) => it.count(),
        ];
        await Promise.all(
          reads.map(async (read) => {
            const { source, cleanup } = stuck();
            const iter = wrap(limit(source));
            expect((await rejection(read(iter))).name).to.equal("TimeoutError");
            expect(await iter.next()).to.eql(None);
            let isClosed = false;
            const closing = iter.close().then(() => (isClosed = true));
            await tick();
            expect(isClosed).to.equal(false);
            cleanup.resolve();
            await closing;
          }),
        );
      });
    }
  }

  it("and if it then fails, the timeout has stood for that", async () => {
    const { source, cleanup } = stuck();
    const iter = source.timeout(1);
    await rejection(iter.next());
    cleanup.reject(new Error("too late"));
    expect(await iter.close()).to.equal(undefined);
  });

  it("whereas any other error waits for it", async () => {
    const { source, cleanup } = stuck();
    const failing = merge(
      source.timeout(60_000),
      fromAsync([1]).map(() => JSON.parse("!")),
    );
    const failure = rejection(failing.count());
    await new Promise((resolve) => setTimeout(resolve, 80));
    expect(await soon(failure)).to.equal("pending");
    cleanup.resolve();
    expect(await failure).to.be.instanceOf(SyntaxError);
  });
});

describe("time", () => {
  it("a reply that came while the process was busy beats the timeout", async () => {
    const peer = deferred<any>();
    using server = await listen(createServer(peer.resolve));
    await using replies = fromAsync(connect(server.port, "127.0.0.1")).timeout(20);
    const socket = await peer.promise;
    const reply = replies.next();
    await tick();
    socket.write("in time");
    for (const until = performance.now() + 60; performance.now() < until;);
    expect((await reply).map(String)).to.eql(Some("in time"));
  });

  it("an endless sync source lets a timer fire if a callback waits for the event loop", async () => {
    const numbers = fromAsync(range(Infinity)).withSignal(AbortSignal.timeout(5));
    expect(
      (
        await rejection(
          numbers
            .chunks(1000)
            .tap(() => tick())
            .count(),
        )
      ).name,
    ).to.equal("TimeoutError");
  });

  it("retry asks delayAfter first", async () => {
    const asked: unknown[] = [];
    const failing = retry(({ attempt }) => Promise.reject(attempt), {
      resumes: true,
      attempts: 3,
      delayAfter: (error, attempt) => (asked.push([error, attempt]), attempt === 1 ? 0 : undefined),
      delayMs: (attempt) => (asked.push(attempt), 0),
    });
    expect([await rejection(failing.next()), asked]).to.eql([3, [[1, 1], [2, 2], 2]]);
    const bad = retry(() => Promise.reject(0), {
      resumes: true,
      attempts: 2,
      delayAfter: () => "soon" as any,
    });
    expect((await rejection(bad.next())).message).to.contain("delayAfter's result must be");
  });
});
