import { expect } from "chai";
import { channel, fromAsync } from "../../../src/async.js";
import { count, Err, Ok, range, Some } from "../../../src/index.js";
import { rejection, stalled, tick } from "../../support/async.js";
import { Probe } from "../../support/probe.js";

describe("flatMapConcurrent", () => {
  it("yields items as they arrive, and opens a source when another has ended", async () => {
    const channels = [0, 1, 2].map(() => channel<string>({ capacity: 9 }));
    const opened: number[] = [];
    await using all = fromAsync([0, 1, 2]).flatMapConcurrent(
      (n) => (opened.push(n), channels[n].iter),
      { concurrency: 2 },
    );
    void channels[2].send("c");
    void channels[1].send("b");
    expect([await all.next(), opened]).to.eql([Some("b"), [0, 1]]);
    channels[1].end();
    expect([await all.next(), opened]).to.eql([Some("c"), [0, 1, 2]]);
  });

  it("holds one item of each source, however fast they are", async () => {
    let made = 0;
    const endless = () => count().tap(() => made++);
    await using all = fromAsync(count()).flatMapConcurrent(endless, { concurrency: 3 });
    for (let taken = 1; taken <= 20; taken++) {
      await all.next().then(() => tick());
      expect(made).to.equal(taken + 3);
    }
  });

  it("takes no stack for many sources that are empty", async () => {
    expect(
      await fromAsync(range(20_000))
        .flatMapConcurrent(() => [], { concurrency: 1 })
        .count(),
    ).to.equal(0);
  });

  it("on a failure closes all, aborts the unfinished, and throws after what had arrived", async () => {
    const [outer, failing, silent] = [
      new Probe([0, 1, 2, 3]),
      new Probe(["a"], { throwAt: 1 }),
      stalled<string>(),
    ];
    const signals: AbortSignal[] = [];
    const inner = (n: number, signal: AbortSignal): any => (
      signals.push(signal),
      [[], silent, failing][n]
    );
    const all = await fromAsync(outer)
      .flatMapConcurrent(inner, { concurrency: 2 })
      .caught()
      .collect();
    expect(all).to.eql([Ok("a"), Err(failing.pullError)]);
    expect([outer.closes, failing.closes, silent.closes]).to.eql([1, 1, 1]);
    expect(signals.map(({ aborted }) => aborted)).to.eql([false, true, true]);
  });

  it("closes a source that is given after the close", async () => {
    const late = new Probe([1]);
    const all = fromAsync([0]).flatMapConcurrent(() => tick(late), { concurrency: 1 });
    await Promise.all([all.next(), all.close()]);
    await tick().then(() => tick());
    expect(late).to.include({ pulls: 0, closes: 1 });
  });

  it("names a bad argument, and a result that is no source", async () => {
    expect(() => fromAsync([0]).flatMapConcurrent(() => [], { concurrency: 0 })).to.throw(
      "flatMapConcurrent: concurrency",
    );
    const bad = fromAsync([0]).flatMapConcurrent(() => 5 as never, { concurrency: 1 });
    expect((await rejection(bad.next())).message).to.contain("flatMapConcurrent: fn's result");
  });
});
