import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import fc from "fast-check";
import { type AsyncIter, channel, fromAsync, merge } from "../../../src/async.js";
import { count, Err, None, Ok, range, repeat, Result, Some } from "../../../src/index.js";
import { deferred, rejection, slowly, soon, stalled, tick } from "../../support/async.js";
import { Watched } from "../../support/memory.js";
import { Probe } from "../../support/probe.js";

const boom = new Error("boom");

describe("merge", () => {
  it("delivers in arrival order, also when nobody is waiting", async () => {
    const inputs = [channel<string>(), channel<string>(), channel<string>()];
    const merged = merge(...inputs.map(({ iter }) => iter));
    const first = merged.next();
    for (const i of [1, 2, 0]) await inputs[i].send(`from ${i}`);
    expect([await first, await merged.take(2).collect()]).to.eql([
      Some("from 1"),
      ["from 2", "from 0"],
    ]);
  });

  it("is fair to a source that waits, beside one that is always ready", async () => {
    const seen = await merge(repeat("ready"), { next: async () => Some("waits") })
      .take(100)
      .groupBy(String);
    expect(seen.get("waits")!.length).to.be.within(25, 75);
  });

  it("closes all eight inputs when left after one item", async () => {
    const inputs = range(8)
      .map(() => stalled(1))
      .collect();
    await merge(...inputs).first();
    expect(inputs.map((input) => input.closes)).to.eql(Array(8).fill(1));
  });

  it("closes the others when one fails", async () => {
    const [silent, failing] = [stalled(), new Probe([1], { throwAt: 1 })];
    expect(await merge(silent, slowly(failing)).caught().collect()).to.eql([
      Ok(1),
      Err(failing.pullError),
    ]);
    expect(silent.closes).to.equal(1);
  });

  it("closes the others at once, even while nobody is pulling", async () => {
    const [other, failing] = [stalled(1), channel()];
    const merged = merge(other, failing.iter);
    await merged.next();
    failing.fail(boom);
    for (let turn = 0; turn < 3; turn++) await tick();
    expect([other.closes, await rejection(merged.next())]).to.eql([1, boom]);
  });

  it("keeps nothing it has delivered, beside a silent source", async () => {
    const watched = new Watched();
    await using merged = merge(
      stalled(),
      fromAsync(count()).map(async () => watched.make()),
    );
    await merged.byRef().take(5000).count();
    expect(await watched.alive()).to.be.at.most(3);
  });
});

describe("mapConcurrent", () => {
  function manual(source: AsyncIter<number>, concurrency: number, ordered?: boolean) {
    const tasks: (ReturnType<typeof deferred<string>> & { signal: AbortSignal })[] = [];
    const start = (_: number, signal: AbortSignal) =>
      tasks[tasks.push({ ...deferred<string>(), signal }) - 1].promise;
    return { tasks, iter: source.mapConcurrent(start, { concurrency, ordered }) };
  }

  it("starts no more while finished results wait behind a slow one", async () => {
    const { tasks, iter } = manual(fromAsync(count()), 3);
    const first = iter.next();
    tasks[1].resolve("b");
    tasks[2].resolve("c");
    expect([await soon(first), tasks.length]).to.eql(["pending", 3]);
    tasks[0].resolve("a");
    expect(await first).to.eql(Some("a"));
    const rest = iter.take(2).collect();
    expect(await soon(rest)).to.equal("pending");
    expect(tasks.map((task) => task.signal.aborted)).to.eql([false, false, false, true, true]);
    for (const task of tasks) task.reject(boom);
    expect(await rest).to.eql(["b", "c"]);
  });

  it("yields as they finish when not ordered", async () => {
    const { tasks, iter } = manual(fromAsync(range(3)), 3, false);
    const all = iter.collect();
    for (const i of [2, 0, 1]) tasks[i].resolve(String(i));
    expect(await all).to.eql(["2", "0", "1"]);
  });

  it("delivers an item although the source then stalls", async () => {
    expect(
      await fromAsync(stalled(1))
        .mapConcurrent(async (n) => n, { concurrency: 4 })
        .first(),
    ).to.eql(Some(1));
  });

  it("gives one error when the source throws and then a running mapper rejects", async () => {
    const probe = new Probe([1], { throwAt: 1 });
    const { tasks, iter } = manual(fromAsync(slowly(probe)), 2);
    const failure = rejection(iter.collect());
    await soon(failure);
    expect(tasks[0].signal.aborted).to.equal(false);
    tasks[0].reject(boom);
    expect([await failure, await iter.next()]).to.eql([boom, None]);
  });

  it("aborts the later ones when one rejects, and drops what they then return", async () => {
    for (const ordered of [true, false]) {
      const { tasks, iter } = manual(fromAsync(count()), 3, ordered);
      const all = iter.caught().collect();
      tasks[1].reject(boom);
      await tick();
      expect(tasks.map((task) => task.signal.aborted)).to.eql([!ordered, false, true]);
      for (const task of tasks) task.resolve("done");
      expect(await all).to.eql(ordered ? [Ok("done"), Err(boom)] : [Err(boom)]);
    }
  });
});

describe("chunks with maxWaitMs", () => {
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;

  it("yields a short chunk after the wait, never an empty one, and loses nothing", async () => {
    const { iter, send, end } = channel<number>();
    const chunks = iter.chunks(3, { maxWaitMs: 5 });
    const first = chunks.next();
    await sleep(20);
    await Promise.all([send(1), send(2)]);
    expect(await first).to.eql(Some([1, 2]));
    [3, 4, 5, 6].forEach((n) => send(n));
    end();
    expect(await chunks.collect()).to.eql([[3, 4, 5], [6]]);
  });

  it("leaves no timer when closed", async () => {
    const chunks = fromAsync(stalled(1)).chunks(2, { maxWaitMs: 60_000 });
    await tick();
    const before = timers();
    await soon(chunks.next());
    expect(timers()).to.equal(before + 1);
    await chunks.close();
    expect(timers()).to.equal(before);
  });
});

describe("any interleaving", () => {
  it("of send, next, fail and close on a channel loses and repeats nothing", () => {
    const actions = fc.array(
      fc.constantFrom("send", "send", "trySend", "next", "next", "next", "fail", "close"),
      { maxLength: 15 },
    );
    return fc.assert(
      fc.asyncProperty(fc.scheduler(), actions, fc.nat(2), async (s, names, capacity) => {
        const { iter, send, trySend, fail } = channel<number>({ capacity });
        const reader = iter.map((n) => s.schedule(Promise.resolve(n)));
        const sends: Promise<Result<boolean, unknown>>[] = [];
        const reads: Promise<Result<any, unknown>>[] = [];
        const act: Record<string, () => unknown> = {
          send: () => sends.push(Result.fromPromise(send(sends.length))),
          trySend: () => sends.push(Promise.resolve(Result.try(() => trySend(sends.length)))),
          next: () => reads.push(Result.fromPromise(reader.next())),
          fail: () => fail(boom),
          close: () => reader.close(),
        };
        for (const name of names) void s.schedule(Promise.resolve()).then(act[name]);
        await s.waitIdle();
        await reader.close();

        const accepted = (await Promise.all(sends)).flatMap((sent, n) =>
          sent.unwrapOr(false) ? [n] : [],
        );
        const answers = await Promise.all(reads);
        const got = answers.flatMap((answer) =>
          answer.isOk() && answer.value.isSome() ? [answer.value.value] : [],
        );
        expect(answers.map((answer) => answer.unwrapOr({ kind: "err" }).kind).join("")).to.match(
          /^(some)*(err)?(none)*$/,
        );
        expect(got).to.eql(accepted.slice(0, got.length));
        if (!names.includes("close"))
          expect(got.length).to.equal(Math.min(accepted.length, reads.length));
      }),
    );
  });

  it("of arrivals, mappers, a failure and a close keeps order, the limit and the closing laws", () =>
    fc.assert(
      fc.asyncProperty(
        fc.scheduler(),
        fc.integer({ min: 1, max: 3 }),
        fc.nat(12),
        fc.boolean(),
        async (s, concurrency, throwAt, closes) => {
          const probes = [new Probe([0, 1, 2, 3], { throwAt }), new Probe([10, 11, 12, 13])];
          const inputs = probes.map((probe) => ({
            next: () =>
              s
                .schedule(Promise.resolve(Result.try(() => probe.next())))
                .then((step) => step.unwrapOrElse((error) => Promise.reject(error))),
            close: () => s.schedule(Promise.resolve(probe.close())),
          }));
          let running = 0;
          let most = 0;
          const mapper = (n: number) => {
            most = Math.max(most, ++running);
            return s.schedule(Promise.resolve(n)).finally(() => running--);
          };
          const [a, b] = merge(...inputs)
            .prefetch(2)
            .mapConcurrent(mapper, { concurrency })
            .caught()
            .tee();
          const closing =
            closes && s.schedule(Promise.resolve()).then(() => Promise.all([a.close(), b.close()]));
          const [[values, errors], twin] = await s.waitFor(
            Promise.all([a.partitionResults(), b.partitionResults(), closing]),
          );

          expect(most).to.be.at.most(concurrency);
          for (const [i, probe] of probes.entries()) {
            const own = values.filter((n) => Math.floor(n / 10) === i);
            expect(own).to.eql(range(10 * i, 10 * i + own.length).collect());
            expect(probe).to.include({ closes: 1, latePulls: 0 });
          }
          if (closes) return;
          expect([errors, twin]).to.eql([
            throwAt <= 4 ? [probes[0].pullError] : [],
            [values, errors],
          ]);
          if (throwAt > 4) expect(values).to.have.length(8);
        },
      ),
    ));
});
