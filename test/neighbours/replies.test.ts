import { once } from "node:events";
import http2 from "node:http2";
import type { Socket } from "node:net";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import fc from "fast-check";
import { borrowStream, bytesAsync, charsAsync, fromAsync, linesAsync } from "../../src/async.js";
import { writeTo } from "../../src/node/index.js";
import { rejection, tick } from "../support/async.js";
import { itWithDevices, openDescriptors } from "../support/files.js";
import { itAtLength, runs } from "../support/length.js";
import { needs } from "../support/needs.js";
import { connections, listen, PROTOCOLS } from "../support/servers.js";

const LARGE = Buffer.alloc(16e6, "r");

/** How many bytes come before the end or a failure. It calls `after` for each chunk. */
async function received(socket: AsyncIterable<Buffer>, after = (_size: number): unknown => 0) {
  let size = 0;
  try {
    for await (const chunk of socket) await after((size += chunk.length));
  } catch {
    // The count says what was lost.
  }
  return size;
}

/** Writes as fast as the connection takes it, until that ends. */
function keepSending(socket: Socket) {
  const more = (error?: Error | null) =>
    void (error || !socket.writable || socket.write("x\n".repeat(9000), more));
  more();
}

for (const protocol of PROTOCOLS) {
  describe(`closing a reader of ${protocol} discards nothing that was written`, () => {
    it("if the client has ended its side", async () => {
      using server = await connections(protocol);
      const [socket, client] = await server.pair();
      client.end("GET\n");
      const got = received(client);
      for await (const _ of linesAsync(socket)) socket.write(LARGE);
      expect(await got).to.equal(LARGE.length);
    });

    itAtLength("if one large write takes longer than a silent client would be given", async () => {
      using server = await connections(protocol);
      const [socket, client] = await server.pair();
      client.write("GET\n");
      const began = performance.now();
      const reply = Buffer.concat([LARGE, LARGE]);
      // At this pace, the part that the system does not buffer takes over six seconds.
      const got = received(
        client,
        (size) => size < 26e6 && sleep(Math.max(0, began + size / 4000 - performance.now())),
      );
      for await (const _ of linesAsync(socket)) {
        socket.end(reply);
        break;
      }
      expect(await got).to.equal(reply.length);
    });

    it("if the client is still sending", async () => {
      using server = await connections(protocol);
      const [socket, client] = await server.pair();
      keepSending(client);
      const got = sleep(50).then(() => text(client));
      for await (const _ of linesAsync(socket)) {
        socket.write("ERR\n");
        break;
      }
      expect(await got).to.equal("ERR\n");
    });

    it("whatever the schedule, and gives a client all that readline would", async () => {
      const schedules = fc.record({
        replies: fc.array(fc.constantFrom(0, 1, 1000, 70_000, 70_000, 5e6), {
          minLength: 1,
          maxLength: 3,
        }),
        client: fc.constantFrom("ends", "waits", "keeps sending"),
        delay: fc.nat(3),
        endsReply: fc.boolean(),
        halfOpen: fc.boolean(),
      });
      const servers = [await connections(protocol), await connections(protocol, true)];
      using _closed = servers[0];
      using _halfOpen = servers[1];

      async function exchange(read: (socket: Socket) => AsyncIterable<unknown>, schedule: any) {
        const [socket, client] = await servers[Number(schedule.halfOpen)].pair();
        const left = [...schedule.replies];
        client.write("GET\n".repeat(left.length));
        if (schedule.client === "ends") client.end();
        if (schedule.client === "keeps sending") keepSending(client);
        const got = sleep(schedule.delay).then(() =>
          received(client.iterator({ destroyOnReturn: false })),
        );
        void got.then(() => client.destroy());
        for await (const _ of read(socket)) {
          socket.write(LARGE.subarray(0, left.shift()));
          if (left.length > 0 || schedule.client === "ends") continue;
          if (schedule.endsReply) socket.end();
          break;
        }
        // readline leaves the socket to the program, and so does a half-open end.
        if (!socket.destroyed) socket.end().resume();
        return got;
      }

      await fc.assert(
        fc.asyncProperty(schedules, async (schedule) => {
          const judge = await exchange((input) => createInterface({ input }), schedule);
          expect(await exchange(linesAsync, schedule)).to.equal(judge);
        }),
        { numRuns: runs(25) },
      );
    });
  });
}

describe("writeTo a socket that its source is reading", () => {
  it("rejects with the source's error, and not with the close that this causes", async () => {
    using server = await connections("TCP");
    const [socket, client] = await server.pair();
    client.resume().write("ok\ntoo long\n");
    const error = await rejection(writeTo(socket, linesAsync(socket, { maxLength: 3 }).orThrow()));
    expect(error.code).to.equal("TOO_LONG");
  });
});

describe("a close is not held for ever", () => {
  it("by a peer that reads the reply, and neither sends nor ends", async () => {
    using server = await connections("TCP");
    const [socket, client] = await server.pair({ allowHalfOpen: true });
    const got = text(client.iterator({ destroyOnReturn: false }));
    socket.write("bye");
    await fromAsync(socket).close();
    expect([socket.destroyed, await got]).to.eql([true, "bye"]);
    client.destroy();
  });

  it("by a peer that reads nothing, and never stops sending", async () => {
    needs("a socket that shows the progress of a write");
    using server = await connections("TCP");
    const [socket, client] = await server.pair({ allowHalfOpen: true });
    const timer = setInterval(() => client.write("x"), 5);
    socket.write(LARGE);
    await fromAsync(socket)
      .close()
      .finally(() => clearInterval(timer));
    expect(socket.destroyed).to.equal(true);
    client.destroy();
  });
});

describe("an HTTP/2 body that is left early", () => {
  for (const api of ["stream", "request"]) {
    for (const [when, leave] of Object.entries<(body: any) => Promise<unknown>>({
      "after a line": (body) => linesAsync(body).first(),
      "before the first pull": (body) => linesAsync(body).close(),
      "on an abort": (body) =>
        linesAsync(body)
          .withSignal(AbortSignal.timeout(0))
          .tap(() => sleep(5))
          .caught()
          .count(),
    })) {
      it(`${when} can be answered by a handler of "${api}", and the upload ends`, async () => {
        const handlers: Record<string, (...args: any[]) => Promise<unknown>> = {
          stream: (stream) => leave(stream).then(() => (stream.respond(), stream.end("no"))),
          request: (request, response) => leave(request).then(() => response.end("no")),
        };
        using server = await listen(http2.createServer().on(api, handlers[api]));
        const client = http2.connect(server.url);
        const upload = client.request({ ":method": "POST" }).end("line\n".repeat(2e5));
        const closed = once(upload, "close");
        let reply = "";
        upload.on("data", (chunk) => (reply += chunk));
        await closed;
        expect([reply, upload.rstCode]).to.eql(["no", 0]);
        client.destroy();
      });
    }
  }
});

describe("a thousand connections that are left in every way", () => {
  const WAYS: ((socket: Socket, client: Socket) => Promise<unknown>)[] = [
    (socket) => fromAsync(socket).close(),
    (socket) => linesAsync(socket).first(),
    (socket) =>
      linesAsync(socket)
        .tap(() => void socket.write("ok\n"))
        .first(),
    (socket) =>
      linesAsync(socket)
        .tap(() => void socket.end("ok\n"))
        .first(),
    (socket, client) => (
      client.end(),
      linesAsync(socket)
        .tap(() => void socket.write("ok\n"))
        .count()
    ),
    (socket, client) =>
      linesAsync(socket)
        .tap(() => void client.resetAndDestroy())
        .caught()
        .count(),
    (socket) =>
      charsAsync(socket)
        .records((c) => c.fail("no"))
        .collect(),
    (socket) => linesAsync(socket).timeout(1).caught().count(),
    (socket) => linesAsync(socket).withSignal(AbortSignal.abort()).caught().count(),
    async (socket) => {
      const listeners = () => socket.eventNames().map((name) => [name, socket.listenerCount(name)]);
      const before = listeners();
      await bytesAsync(borrowStream(socket).timeout(1e6)).first();
      expect(listeners()).to.eql(before);
      socket.destroy();
    },
  ];

  itWithDevices("leave no descriptor, timer or listener", async () => {
    using server = await connections("TCP");
    const timers = () =>
      process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
    await tick();
    const before = [openDescriptors(), timers()];
    const all = [];
    for (let i = 0; i < 1000; i++) {
      const [socket, client] = await server.pair();
      const closed = [socket, client].map(
        (end) => new Promise((resolve) => end.on("close", resolve)),
      );
      client.resume().write("a\n");
      all.push(WAYS[i % WAYS.length](socket, client), ...closed);
      if (i % 100 === 99) await Promise.all(all);
    }
    expect([openDescriptors() <= before[0] + 1, timers() <= before[1]]).to.eql([true, true]);
  });
});
