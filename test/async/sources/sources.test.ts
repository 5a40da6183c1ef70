import { getEventListeners } from "node:events";
import { expect } from "chai";
import * as async from "../../../src/async.js";
import {
  AsyncIter,
  channel,
  fromAsync,
  fromPushAsync,
  linesAsync,
  resourceAsync,
} from "../../../src/async.js";
import { count, None, Ok, range, Some } from "../../../src/index.js";
import { deferred, rejection, slowly, soon, stalled, tick } from "../../support/async.js";
import { Probe } from "../../support/probe.js";

const boom = new Error("boom");

describe("fromAsync", () => {
  it("does not wait for a generator stuck in a read, which returns once it can", async () => {
    const gate = deferred();
    let cleaned = false;
    const iter = fromAsync(
      (async function* () {
        try {
          yield await gate.promise;
        } finally {
          cleaned = true;
        }
      })(),
    );
    expect(await soon(Promise.all([iter.next(), iter.close()]))).to.eql([None, undefined]);
    gate.resolve();
    await tick();
    expect(cleaned).to.equal(true);
  });

  it("close() takes over a cleanup that next() is waiting on, and reports its failure", async () => {
    for (const wrap of [
      (iter: AsyncIter<never>) => iter,
      (iter: AsyncIter<never>) => iter.chain([1]),
    ]) {
      const cleanup = deferred();
      const iter = wrap(fromAsync<never>([]).onClose(() => cleanup.promise));
      const pending = iter.next();
      await tick();
      const closing = rejection(iter.close());
      expect(await soon(pending)).to.eql(None);
      cleanup.reject(boom);
      expect(await closing).to.equal(boom);
    }
  });

  it("lets close() reach a consumer of an endless sync source", async () => {
    const iter = fromAsync(count()).filter(() => false);
    expect(await Promise.all([iter.count(), iter.close()])).to.eql([0, undefined]);
  });

  it("spends no tick on lines that are already in a chunk", async () => {
    let ticks = 0;
    let running = true;
    const counting = (async () => {
      for (; running; ticks++) await null;
    })();
    const total = await linesAsync(["1\n".repeat(10_000)])
      .oks()
      .map(Number)
      .filter(Boolean)
      .sum();
    running = false;
    await counting;
    expect([total, ticks < 20]).to.eql([10_000, true]);
  });

  it("chains in a long loop, and flattens a long run of empty sources", async () => {
    let iter = fromAsync<number>([]);
    for (let i = 0; i < 20_000; i++) iter = iter.chain([1]);
    expect(
      await iter
        .flatMap(() => [])
        .chain([9])
        .collect(),
    ).to.eql([9]);
  });

  it("closes a user's subclass once", async () => {
    const probe = new Probe([1, 2]);
    class Wrapped extends AsyncIter<number> {
      next = slowly(probe).next;
      override close = slowly(probe).close;
    }
    {
      await using iter = new Wrapped();
      expect(await iter.map(String).collect()).to.eql(["1", "2"]);
      expect([await iter.close(), await iter.next()]).to.eql([undefined, None]);
    }
    expect(probe).to.include({ closes: 1, latePulls: 0 });
  });

  it("closes a source that flatMap's callback gives after the close", async () => {
    const [gate, inner] = [deferred(), new Probe([1])];
    const iter = fromAsync([1]).flatMap(() => gate.promise.then(() => inner));
    await Promise.all([iter.next(), iter.close()]);
    gate.resolve();
    await tick();
    expect(inner).to.include({ closes: 1, pulls: 0 });
  });

  it("ends lines at a line that is too long, and closes the source", async () => {
    const source = stalled("a\nbcd");
    const all = await linesAsync(source, { maxLength: 2 })
      .map((line) => line.mapErr((e) => e.code))
      .collect();
    expect([all.map(String), source.closes]).to.eql([["Ok(a)", "Err(TOO_LONG)"], 1]);
  });
});

describe("async arguments", () => {
  const lib: any = async;
  const CALLS: [(it: any) => unknown, string][] = [
    [(it) => it.map(1), "map: fn must be a function, got 1"],
    [(it) => it.flatMap(1), "flatMap: fn must be a function"],
    [(it) => it.chunks(0), "chunks: size must be a positive integer, got 0"],
    [(it) => it.chunks(1, { maxWaitMs: 2 ** 31 }), "chunks: maxWaitMs must be from 0"],
    [(it) => it.prefetch(0), "prefetch: size must be a positive integer"],
    [(it) => it.tee(0), "tee: count"],
    [(it) => it.mapConcurrent(String), "mapConcurrent: options must be an object"],
    [(it) => it.mapConcurrent(String, { concurrency: 0 }), "mapConcurrent: concurrency"],
    [(it) => it.mapConcurrent(String, { concurrency: 1, ordered: 0 }), "mapConcurrent: ordered"],
    [(it) => it.withSignal(null), "withSignal: signal"],
    [(it) => it.onClose(), "onClose: fn"],
    [
      (it) => lib.merge(it, null),
      "merge: source 2 must be an iterable, an iterator or a stream, got null",
    ],
    [(it) => lib.linesAsync(it, { encoding: "x" }), "linesAsync: encoding"],
  ];
  for (const [call, message] of CALLS) {
    it(message, async () => {
      const probe = new Probe([1], { failClose: true });
      expect(() => call(fromAsync(probe))).to.throw(message);
      await tick();
      expect(probe).to.include({ pulls: 0, closes: 1 });
    });
  }

  it("a consumer rejects, after closing", async () => {
    const source = stalled();
    const error = await rejection(fromAsync(source).forEach(1 as never));
    expect([error.message, source.closes]).to.eql(["forEach: fn must be a function, got 1", 1]);
  });

  it("sources throw", () => {
    expect(() => lib.fromAsync(Promise.resolve([]))).to.throw(TypeError, "got a promise");
    expect(() => lib.channel({ capacity: -1 })).to.throw(RangeError, "channel: capacity");
    expect(() => lib.fromPushAsync()).to.throw(TypeError, "fromPushAsync: push");
    expect(() => lib.resourceAsync({})).to.throw(TypeError, "resourceAsync: open");
  });

  it("flatMap and flatten reject a string", async () => {
    expect(
      (
        await rejection(
          fromAsync([1])
            .flatMap(String as never)
            .next(),
        )
      ).message,
    ).to.contain("flatMap: fn's result");
    expect((await rejection(lib.fromAsync(["a"]).flatten().next())).message).to.contain(
      "flatten: each item",
    );
  });
});

describe("resourceAsync", () => {
  it("closed while open is in flight, waits for it and closes the handle", async () => {
    const [opening, closed] = [deferred<string>(), [] as string[]];
    const iter = resourceAsync({
      open: () => opening.promise,
      next: () => Some(1),
      close: (handle) => closed.push(handle),
    });
    const [pending, closing] = [iter.next(), iter.close()];
    expect([await soon(pending), await soon(closing)]).to.eql([None, "pending"]);
    opening.resolve("handle");
    await closing;
    expect(closed).to.eql(["handle"]);
  });

  it("does not close what it did not open", async () => {
    let closes = 0;
    const make = () =>
      resourceAsync({ open: () => Promise.reject(boom), next: () => None, close: () => closes++ });
    const interrupted = make();
    await Promise.all([make().close(), interrupted.next(), interrupted.close()]);
    expect([await rejection(make().next()), closes]).to.eql([boom, 0]);
  });
});

describe("withSignal", () => {
  it("interrupts a pending read, closes, and throws the reason", async () => {
    const [controller, source] = [new AbortController(), stalled()];
    const pending = fromAsync(source).withSignal(controller.signal).map(String).collect();
    await tick();
    controller.abort(boom);
    expect([await rejection(pending), source.closes]).to.eql([boom, 1]);
  });

  it("leaves no listener after fifty pipelines", async () => {
    const { signal } = new AbortController();
    for (const n of range(50))
      await fromAsync(range(3))
        .withSignal(signal)
        .take(n % 5)
        .collect();
    expect(getEventListeners(signal, "abort")).to.eql([]);
  });
});

describe("channel", () => {
  it("answers three overlapping calls", async () => {
    const { iter, send, end } = channel<number>();
    const steps = Promise.all([iter.next(), iter.next(), iter.next()]);
    const sent = Promise.all([send(1), send(2)]);
    end();
    expect([await steps, await sent]).to.eql([
      [Some(1), Some(2), None],
      [true, true],
    ]);
  });

  it("blocks a sender past the capacity, until an item is taken or the reader closes", async () => {
    const { iter, send } = channel<number>({ capacity: 1 });
    const sends = [send(1), send(2), send(3)];
    const states = () => Promise.all(sends.map(soon));
    expect(await states()).to.eql([true, "pending", "pending"]);
    await iter.next();
    expect(await states()).to.eql([true, true, "pending"]);
    await iter.close();
    expect([await states(), await send(4)]).to.eql([[true, true, false], false]);
  });

  it("trySend needs room or a waiting reader", async () => {
    const { iter, trySend } = channel<number>();
    expect(trySend(0)).to.equal(false);
    const steps = Promise.all([iter.next(), iter.next()]);
    expect([trySend(1), trySend(2), trySend(3)]).to.eql([true, true, false]);
    const mapped = iter.map(String).first();
    expect([trySend(4), trySend(5), await steps, await mapped, trySend(6)]).to.eql([
      true,
      false,
      [Some(1), Some(2)],
      Some("4"),
      false,
    ]);
  });

  it("lets sent items out before a failure, and refuses more", async () => {
    const { iter, send, trySend, fail, end } = channel<number>();
    void send(1);
    fail(undefined);
    end();
    expect((await rejection(send(2))).message).to.equal("send: the channel has ended");
    expect(() => trySend(2)).to.throw(TypeError, "trySend: the channel has ended");
    expect([await iter.next(), await rejection(iter.next()), await iter.next()]).to.eql([
      Some(1),
      undefined,
      None,
    ]);
  });
});

describe("fromPushAsync", () => {
  it("runs in lock step, and has finished when close() resolves", async () => {
    const log: unknown[] = [];
    const iter = fromPushAsync<number>(async (emit, signal) => {
      log.push(await emit(1), await emit(2), await emit(3), signal.aborted, await tick("cleaned"));
    });
    expect([await iter.next(), await iter.next(), await tick(log)]).to.eql([Some(1), Some(2), []]);
    await iter.close();
    expect(log).to.eql([true, false, false, true, "cleaned"]);
  });

  it("delivers emits that were not awaited, and refuses one after the return", async () => {
    let late!: (n: number) => Promise<boolean>;
    const iter = fromPushAsync<number>((emit) => [1, 2, 3].forEach((late = emit)));
    expect([await iter.next(), await iter.next()]).to.eql([Some(1), Some(2)]);
    await tick();
    expect((await rejection(late(4))).message).to.contain("after the producer returned");
    await iter.close();
  });

  it("reports a failing cleanup, but not the abort that closing caused", async () => {
    const failing = fromPushAsync((emit) => emit(1).then(() => Promise.reject(boom)));
    const aborting = fromPushAsync((emit, signal) => emit(1).then(() => signal.throwIfAborted()));
    expect([await rejection(failing.first()), await aborting.first()]).to.eql([boom, Some(1)]);
  });
});

describe("async peekable", () => {
  it("answers overlapping calls in order", async () => {
    const cursor = fromAsync(slowly(range(6))).peekable();
    const answers = [
      cursor.peek(1),
      cursor.nextIf(async (n) => n > 0),
      cursor.nextWhile(async (n) => n < 3),
      cursor.nextIfEq(3),
      cursor.next(),
      cursor.nextWhile(() => true),
      cursor.next(),
    ];
    expect(await Promise.all(answers)).to.eql([
      Some(1),
      None,
      [0, 1, 2],
      Some(3),
      Some(4),
      [5],
      None,
    ]);
    cursor.putBack(9);
    expect(await cursor.collect()).to.eql([9]);
    cursor.putBack(9);
    expect(await cursor.peek()).to.eql(None);
  });

  it("stays open after a bad argument or a rejecting predicate", async () => {
    const cursor = fromAsync([Ok(1)]).peekable();
    expect(await rejection(cursor.peek(-1))).to.be.instanceOf(RangeError);
    expect(await rejection(cursor.nextIf(() => Promise.reject(boom)))).to.equal(boom);
    expect(await cursor.next()).to.eql(Some(Ok(1)));
  });

  it("asks again about an item put back while the predicate ran", async () => {
    const cursor = fromAsync([2]).peekable();
    const taken = cursor.nextIf(async (n) => n === 2);
    cursor.putBack(1);
    expect([await taken, await cursor.collect()]).to.eql([None, [1, 2]]);
  });
});
