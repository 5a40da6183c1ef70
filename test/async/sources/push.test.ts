import { EventEmitter, once } from "node:events";
import { expect } from "chai";
import { fromPushAsync } from "../../../src/async.js";
import { rejection, tick } from "../../support/async.js";

describe("fromPushAsync", () => {
  it("lets maxBuffer emits be unread, and fails the reader at one more", async () => {
    const burst = (count: number) =>
      fromPushAsync<number>(async (emit) => void Array.from({ length: count }, emit), {
        maxBuffer: 3,
      });
    expect(await burst(3).count()).to.equal(3);
    expect(await rejection(burst(4).count())).to.be.instanceOf(RangeError);
    expect(() => fromPushAsync(async () => {}, { maxBuffer: -1 })).to.throw(
      RangeError,
      "maxBuffer",
    );
  });

  it("has a limit by default", async () => {
    const endless = fromPushAsync<number>(async (emit, signal) => {
      while (!signal.aborted) void emit(1);
    });
    expect((await rejection(endless.count())).message).to.contain("maxBuffer (1000000)");
  }).timeout(20_000);

  it("unwinds a producer that ignores false, also if it wraps the error", async () => {
    let isUnwound = false;
    const ones = fromPushAsync<number>(async (emit) => {
      try {
        for (;;) await emit(1);
      } catch {
        throw new Error("wrapped");
      } finally {
        isUnwound = true;
      }
    });
    expect([await ones.take(3).collect(), isUnwound]).to.eql([[1, 1, 1], true]);
  });

  it("only answers false to a producer that lets the event loop turn, or emits in bursts", async () => {
    const answers: Promise<boolean>[] = [];
    const events = new EventEmitter();
    const items = fromPushAsync<number>(async (emit) => {
      events.on("item", (n) => answers.push(emit(n)));
      await emit(0);
      await once(events, "end");
    });
    const first = items.first();
    for (let turn = 0; turn < 1100; turn++) await tick().then(() => events.emit("item", 1));
    for (let item = 0; item < 5000; item++) events.emit("item", 1);
    events.emit("end");
    await first;
    expect(new Set(await Promise.all(answers))).to.eql(new Set([false]));
  });
});
