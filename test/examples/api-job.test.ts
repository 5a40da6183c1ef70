import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import Database from "libsql";
import { copyItems, retryAfter } from "../../examples/api/job.js";
import { type Item, serveApi } from "../../examples/api/server.js";
import { deferred } from "../support/async.js";
import { itWithShell } from "../support/files.js";
import { ROOT, runExample, tempFolder } from "../support/run.js";
import { listen } from "../support/servers.js";

function slowStore(failAt?: number) {
  const log: (number | string)[] = [];
  async function write({ id }: Item) {
    if (id === failAt) throw new Error("the disk is full");
    await sleep(id % 7);
    log.push(id);
  }
  return { log, write, close: () => log.push("closed") };
}

const { signal: never } = new AbortController();
const copy = (origin: string, store = slowStore(), perSecond = 1000) =>
  copyItems(origin, store, { perSecond, stop: never, cancel: never });

describe("the API job", () => {
  it("writes every item once, obeys each Retry-After, and closes its database last", async () => {
    // The job believes in a higher limit than the server has.
    using api = await serveApi({ pages: 2, perSecond: 12, dropEvery: 7 });
    const store = slowStore();
    expect((await copy(api.origin, store, 100)).outcome.unwrap()).to.equal(20);
    expect(store.log.pop()).to.equal("closed");
    expect(store.log).to.have.members(Array.from({ length: 20 }, (_, n) => n + 1));
    expect(api.seen.tooEarly).to.equal(0);
    expect(api.seen.dropped).to.be.above(0);
  });

  it("closes its database last when a write fails, and has counted each write", async () => {
    using api = await serveApi({ pages: 3, perSecond: 1000, dropEvery: Infinity });
    const store = slowStore(15);
    const { stored, outcome } = await copy(api.origin, store);
    expect(String(outcome.unwrapErr())).to.include("the disk is full");
    await sleep(20);
    expect(store.log.slice(stored)).to.eql(["closed"]);
  });

  it("does not retry a 404", async () => {
    using api = await serveApi({ pages: 0, perSecond: 1000, dropEvery: Infinity });
    expect(String((await copy(api.origin)).outcome)).to.include("status 404");
    expect(api.seen.requests).to.equal(1);
  });

  it("retries a 408, pauses although Retry-After is past, and counts pages against the rate", async () => {
    const times: number[] = [];
    const api = createServer((request, response) => {
      if (times.push(performance.now()) === 1)
        return void response.writeHead(408, { "Retry-After": new Date(0).toUTCString() }).end();
      const isFirst = request.url === "/pages?page=0";
      response.end(JSON.stringify({ ids: [], next: isFirst ? "?page=1" : null }));
    });
    using server = await listen(api);
    const began = performance.now();
    expect((await copy(server.url, slowStore(), 2)).outcome.unwrap()).to.equal(0);
    expect([times.length, times[1] - times[0] > 40, times[2] - began > 800]).to.eql([
      3,
      true,
      true,
    ]);
  });

  it("reads each form of a date as GMT, in any time zone", () => {
    const { TZ } = process.env;
    process.env.TZ = "Asia/Tokyo";
    try {
      const wait = Date.UTC(2044, 10, 6, 8, 49, 37) - Date.now();
      for (const date of [
        "Sun, 06 Nov 2044 08:49:37 GMT",
        "Sunday, 06-Nov-44 08:49:37 GMT",
        "Sun Nov  6 08:49:37 2044",
      ])
        expect(retryAfter(date), date).to.be.closeTo(wait, 5000);
    } finally {
      if (TZ === undefined) delete process.env.TZ;
      else process.env.TZ = TZ;
    }
  });
});

describe("the API job as a process", () => {
  const path = tempFolder();
  let runs = 0;
  before(() => runExample("paged-api", path("no", "such")));

  /** Its API has three pages of four items, and holds back the answers from item `holdFrom` on, until `act` has run. */
  async function runJob(holdFrom: number, act: (child: any) => Promise<unknown>, badPage?: number) {
    const [isHeld, released] = [deferred(), deferred()];
    const asked = new Set<number>();
    async function answer(url: string, response: ServerResponse) {
      const n = Number(url.match(/\d+$/));
      if (url.startsWith("/items")) {
        asked.add(n);
        if (n >= holdFrom) await (isHeld.resolve(), released.promise);
        response.end(JSON.stringify({ id: n, name: "x" }));
      } else if (n === badPage) response.writeHead(403).end();
      else
        response.end(
          JSON.stringify({
            ids: [1, 2, 3, 4].map((i) => 4 * n + i),
            next: n < 2 ? `?page=${n + 1}` : null,
          }),
        );
    }
    using server = await listen(
      createServer((request, response) => answer(request.url!, response)),
    );
    const file = path(`${runs++}.db`);
    const child = spawn(process.execPath, [".build/examples/paged-api.mjs", file, server.url], {
      cwd: ROOT,
    });
    let output = "";
    child.stdout.on("data", (chunk) => (output += chunk));
    const [errors, closed] = [text(child.stderr), once(child, "close")];
    await isHeld.promise;
    await act(child);
    released.resolve();
    const [status] = await closed;
    const db = new Database(file);
    const ids = db.prepare("SELECT id FROM items").pluck().all();
    db.close();
    expect(output).to.contain(`stored ${ids.length} items`);
    return { status, ids, asked: [...asked], errors: await errors };
  }

  const interrupt = (child: any) => (child.kill("SIGINT"), once(child.stdout, "data"));

  itWithShell("finishes what it has begun at the first SIGINT, and takes no more", async () => {
    for (const at of [1, 3, 6]) {
      const { status, ids, asked, errors } = await runJob(at, interrupt);
      expect(ids)
        .to.have.members(asked)
        .and.have.length.within(at, at + 3);
      expect([status, errors]).to.eql([1, "not all: stopped\n"]);
    }
  });

  itWithShell("cancels at the second", async () => {
    for (const at of [1, 6]) {
      const { ids, errors } = await runJob(at, async (child) => {
        await interrupt(child);
        child.kill("SIGINT");
        await once(child, "exit");
      });
      expect([ids.length < at, errors]).to.eql([true, "not all: cancelled\n"]);
    }
  });

  it("stores and reports all that it has begun when its source fails", async () => {
    const { status, ids, errors } = await runJob(7, () => sleep(200), 2);
    expect([status, ids.length, errors.includes("status 403")]).to.eql([1, 8, true]);
  });
});
