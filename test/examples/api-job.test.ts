import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { copyItems } from "../../examples/api/job.js";
import { type Item, serveApi } from "../../examples/api/server.js";
import { rejection } from "../support/async.js";

function slowStore(failAt?: number) {
  const log: (number | string)[] = [];
  async function write({ id }: Item) {
    if (id === failAt) throw new Error("the disk is full");
    await sleep(id % 7);
    log.push(id);
  }
  return { log, write, close: () => log.push("closed") };
}

describe("the API job", () => {
  it("writes every item once, obeys each Retry-After, and closes its database last", async () => {
    // The job believes in a higher limit than the server has.
    using api = await serveApi({ pages: 2, perSecond: 12, dropEvery: 7 });
    const store = slowStore();
    expect(await copyItems(api.origin, store, 100)).to.equal(20);
    expect(store.log.pop()).to.equal("closed");
    expect(store.log).to.have.members(Array.from({ length: 20 }, (_, n) => n + 1));
    expect(api.seen.tooEarly).to.equal(0);
    expect(api.seen.dropped).to.be.above(0);
  });

  it("closes its database last when a write fails", async () => {
    using api = await serveApi({ pages: 3, perSecond: 1000, dropEvery: Infinity });
    const store = slowStore(15);
    expect(String(await rejection(copyItems(api.origin, store, 1000)))).to.include(
      "the disk is full",
    );
    await sleep(20);
    expect(store.log.indexOf("closed")).to.equal(store.log.length - 1);
  });

  it("does not retry a 404", async () => {
    using api = await serveApi({ pages: 0, perSecond: 1000, dropEvery: Infinity });
    expect(String(await rejection(copyItems(api.origin, slowStore(), 1)))).to.include("status 404");
    expect(api.seen.requests).to.equal(1);
  });
});
