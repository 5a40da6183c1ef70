import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import http2 from "node:http2";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import compression from "compression";
import { expect } from "chai";
import express from "express";
import { linesAsync } from "../../src/async.js";
import { range } from "../../src/index.js";
import { readLinesAsync, writeTo } from "../../src/node/index.js";
import { deferred, rejection } from "../support/async.js";
import { tempFolder } from "../support/run.js";
import { listen } from "../support/servers.js";

describe("a server that stops reading a request can still reply", () => {
  const STOPS: Record<string, (request: http.IncomingMessage) => Promise<unknown>> = {
    "at a bad line": (request) => linesAsync(request).orThrow().includes("bad"),
    "before the first pull": (request) => linesAsync(request).close(),
    "at a line that is too long": (request) => linesAsync(request, { maxLength: 2 }).collect(),
    "on an abort during a read": (request) =>
      linesAsync(request).withSignal(AbortSignal.timeout(10)).caught().count(),
  };
  for (const [name, stop] of Object.entries(STOPS)) {
    for (const complete of [true, false]) {
      it(`${name}, ${complete ? "after" : "during"} the upload`, async () => {
        using server = await listen(
          http.createServer((request, response) => {
            void stop(request).then(() => response.writeHead(400).end("no"));
          }),
        );
        const upload = http.request(server.url, { method: "POST" });
        upload[complete ? "end" : "write"]("ok\nbad\nmore\n");
        const [reply] = await once(upload, "response");
        expect([reply.statusCode, await text(reply)]).to.eql([400, "no"]);
        upload.destroy();
      });
    }
  }
});

describe("HTTP/2", () => {
  for (const api of ["stream", "request"]) {
    it(`a handler of "${api}" reads the whole body, and replies`, async () => {
      const handlers: Record<string, (...args: any[]) => Promise<void>> = {
        async stream(stream) {
          const total = await readLinesAsync(stream).count();
          stream.respond();
          stream.end(String(total));
        },
        request: async (request, response) => response.end(`${await linesAsync(request).count()}`),
      };
      using server = await listen(http2.createServer().on(api, handlers[api]));
      const client = http2.connect(server.url);
      expect(await text(client.request({ ":method": "POST" }).end("a\nb\n"))).to.equal("2");
      client.destroy();
    });
  }
});

describe("writeTo, with real targets", () => {
  const path = tempFolder();
  const PIECES = 400;
  const piece = randomBytes(50_000).toString("hex");

  async function compressed(pieces: number, content: string) {
    const source = range(pieces)
      .map(() => content)
      .onClose(() => {});
    const outcome = deferred<unknown>();
    const app = express().use(compression({ level: 1 }), (_, response) => {
      writeTo(response.type("text"), source).then(
        () => outcome.resolve(void response.end()),
        outcome.resolve,
      );
    });
    return { server: await listen(http.createServer(app)), source, outcome: outcome.promise };
  }
  const get = async (url: string, encoding: string): Promise<http.IncomingMessage> =>
    (await once(http.get(url, { headers: { "accept-encoding": encoding } }), "response"))[0];

  for (const encoding of ["gzip", "identity"]) {
    it(`a short reply behind compression, as ${encoding}`, async () => {
      using server = (await compressed(3, "ab")).server;
      const reply = await get(server.url, encoding);
      const body = encoding === "gzip" ? reply.pipe(createGunzip()) : reply;
      expect(await text(body)).to.equal("ababab");
    });

    it(`a long one waits for its reader, as ${encoding}`, async () => {
      const { server, source, outcome } = await compressed(PIECES, piece);
      using _ = server;
      const reply = await get(server.url, encoding);
      await sleep(150);
      expect(source.closed).to.equal(false);
      reply.destroy();
      expect([await outcome, source.closed].join()).to.match(/^Error.*,true$/);
    });

    it(`a long one arrives whole, as ${encoding}`, async () => {
      using server = (await compressed(20, piece)).server;
      const reply = await get(server.url, encoding);
      const body = encoding === "gzip" ? reply.pipe(createGunzip()) : reply;
      expect((await text(body)) === piece.repeat(20)).to.equal(true);
    });
  }

  it("a FileHandle is written from where it stands, and stays open", async () => {
    const handle = await fs.promises.open(path("a"), "w");
    await handle.write("<");
    await writeTo(handle, ["a", Uint8Array.of(98).buffer]);
    await handle.write(">");
    await handle.close();
    expect(fs.readFileSync(path("a"), "utf8")).to.equal("<ab>");
  });

  it("the body of a Response gets strings through a TextEncoderStream", async () => {
    const { readable, writable } = new TextEncoderStream();
    const body = new Response(readable).text();
    await writeTo(writable, ["a\ud83d", "\ude00"]).then(() => writable.close());
    expect(await body).to.equal("a😀");
  });

  it("a web stream is written and unlocked, and its writer is refused", async () => {
    const written: unknown[] = [];
    const web = new WritableStream({ write: (chunk) => void written.push(chunk) });
    await writeTo(web, ["a", "b"]);
    expect([written, web.locked]).to.eql([["a", "b"], false]);
    expect(await rejection(writeTo(web.getWriter() as never, "a"))).to.be.instanceOf(TypeError);
  });
});
