import { getEventListeners } from "node:events";
import http from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { type AsyncIter, fromAsync, linesAsync, resourceAsync, retry } from "../../src/async.js";
import { None, Some } from "../../src/index.js";
import { deferred, rejection, soon, tick } from "../support/async.js";
import { listen } from "../support/servers.js";

type Step = "stalls" | "drops" | "ends" | "ignores";

describe("timeout and retry, against a server", () => {
  /** Serves one line per connection, and then does the next of `steps`. */
  async function serve(...steps: Step[]) {
    const open = new Set<unknown>();
    const asked: string[] = [];
    let arrival = deferred<[Step, http.ServerResponse]>();
    const server = await listen(
      http.createServer((request, response) => {
        const step = steps[asked.push(request.url!) - 1] ?? "ignores";
        open.add(response.on("close", () => open.delete(response)));
        arrival.resolve([step, response]);
        if (step === "ignores") return;
        response.write(`${Number(request.url!.slice(1)) + 1}\n`);
        if (step === "ends") response.end();
      }),
    );
    // The clock starts only once nothing more will come, so a busy machine cannot make a timeout of its own.
    const follow = (attempts: number, delayMs = 0, ms = 20) =>
      retry<string>(
        async ({ last, signal }) => {
          arrival = deferred();
          const reply = fetch(`${server.url}/${last.unwrapOr("0")}`, { signal });
          const lines = fromAsync([reply])
            .flatMap(({ body }) => linesAsync(body!).orThrow())
            .peekable();
          const [step, response] = await arrival.promise;
          if (step !== "ignores") await lines.peek();
          if (step === "drops") response.destroy();
          return step === "ignores" || step === "stalls" ? lines.timeout(ms) : lines;
        },
        { attempts, delayMs, resumes: true },
      );
    return { ...server, open, asked, follow };
  }

  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
  async function until(done: () => boolean): Promise<void> {
    while (!done()) await sleep(5);
  }

  const WAYS_OUT: Record<
    string,
    [steps: Step[], run: (server: any) => Promise<unknown>, outcome: unknown]
  > = {
    "it comes back after a stall, a drop and a silence": [
      ["stalls", "drops", "ignores", "ends"],
      (server) => server.follow(3).collect(),
      ["1", "2", "3"],
    ],
    "the attempts run out": [
      ["drops"],
      (server) => rejection(server.follow(2).collect()).then((error) => error.name),
      "TimeoutError",
    ],
    "the reader leaves": [["stalls"], (server) => server.follow(9).first(), Some("1")],
    ...Object.fromEntries(
      (
        [
          ["before the headers", "ignores"],
          ["during a read", "stalls"],
          ["during the delay", "drops"],
        ] as const
      ).map(([when, step]) => [
        `an abort ${when}`,
        [
          [step],
          async (server: any) => {
            const controller = new AbortController();
            const lines: AsyncIter<string> = server.follow(9, 60_000, 60_000);
            const failure = rejection(lines.withSignal(controller.signal).count());
            await until(() => server.asked.length > 0).then(() => sleep(60));
            controller.abort("enough");
            return [await failure, getEventListeners(controller.signal, "abort")];
          },
          ["enough", []],
        ],
      ]),
    ),
  };

  for (const [name, [steps, run, outcome]] of Object.entries(WAYS_OUT)) {
    it(`leave no timer or connection when ${name}`, async () => {
      using server = await serve(...steps);
      await tick();
      const before = timers();
      expect(await run(server)).to.eql(outcome);
      expect(timers()).to.equal(before);
      await until(() => server.open.size === 0);
      expect(server.open.size).to.equal(0);
    });
  }

  it("closing a resource aborts a request that its open or next is waiting for", async () => {
    for (const step of ["ignores", "stalls"] as const) {
      using server = await serve(step);
      const reading = deferred();
      const chunks = resourceAsync({
        open: async (signal) => (await fetch(`${server.url}/0`, { signal })).body!.getReader(),
        next: (reader, signal) =>
          reader.read().then(() => (reading.resolve(), sleep(60_000, None, { signal }))),
        close: (reader) => reader.cancel(),
      });
      const pending = chunks.next();
      await (step === "stalls" ? reading.promise : until(() => server.open.size > 0));
      await chunks.close();
      await until(() => server.open.size === 0);
      expect([await soon(pending), server.open.size]).to.eql([None, 0]);
    }
  });
});
