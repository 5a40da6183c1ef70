import { once } from "node:events";
import http from "node:http";
import { Duplex, PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip, gzipSync } from "node:zlib";
import { expect } from "chai";
import express from "express";
import { borrowStream, channel, fromAsync } from "../../src/async.js";
import { Ok, repeat, Some } from "../../src/index.js";
import { readLinesAsync, writeTo } from "../../src/node/index.js";
import { deferred, rejection, stalled, tick } from "../support/async.js";
import { listen } from "../support/servers.js";

describe("a request of Express whose body has been read", () => {
  it("still has its address, and its error handler", async () => {
    const app = express()
      .set("env", "test")
      .post("/ip", async (request, response) =>
        response.send(`${await fromAsync(request).count()} ${request.ip}`),
      )
      .post("/error", async (request, _, next) =>
        next(new Error(String(await fromAsync(request).count()))),
      );
    using server = await listen(http.createServer(app));
    const post = (path: string) => fetch(server.url + path, { method: "POST", body: "x" });
    expect([await (await post("/ip")).text(), (await post("/error")).status]).to.eql([
      "1 127.0.0.1",
      500,
    ]);
  });
});

describe("a duplex stream that is no connection", () => {
  const zipped = gzipSync(Buffer.alloc(1e6, "abc"), { level: 0 });
  for (const [name, make] of Object.entries<(source: Readable) => Readable>({
    compose: (source) => source.compose<Duplex>(createGunzip()).compose(new PassThrough()),
    "Duplex.from": (source) =>
      source.pipe(
        Duplex.from(async function* (chunks: any) {
          yield* chunks;
        } as any),
      ),
    "Duplex.fromWeb": (source) => source.pipe(Duplex.fromWeb(new TransformStream() as any)),
  })) {
    it(`stops at once, made by ${name}`, async () => {
      let pulls = 0;
      const source = Readable.from(
        repeat(zipped, 200).tap(() => pulls++),
        { objectMode: false },
      );
      await fromAsync(make(source.on("error", () => {}))).first();
      expect(pulls).to.be.below(100);
    });
  }
});

describe("borrowStream", () => {
  it("gets back what readLinesAsync has read ahead", async () => {
    const stream = Readable.from([Buffer.from("a\nb\n")], { objectMode: false });
    const first = () => readLinesAsync(borrowStream<Buffer>(stream)).first();
    expect([await first(), await first()]).to.eql([Some(Ok("a")), Some(Ok("b"))]);
  });

  it("sees the end of a stream of readable-stream 3, also a second time", async () => {
    const { PassThrough } = await import("readable-stream" as string);
    const stream = new PassThrough();
    stream.end("a");
    expect([await borrowStream(stream).join(), await borrowStream(stream).count()]).to.eql([
      "a",
      0,
    ]);
  });

  it("refuses one of streamx, which fromAsync reads", async () => {
    const stream = (await import("streamx" as string)).Readable.from(["a"]);
    expect(() => borrowStream(stream)).to.throw(TypeError, "which says when it has ended");
    expect(await fromAsync(stream).collect()).to.eql(["a"]);
  });
});

describe("a silent source is closed when the other side goes away", () => {
  for (const [name, send] of Object.entries<(source: any, response: any) => Promise<unknown>>({
    writeTo: (source, response) => writeTo(response, source),
    "pipeline, after Readable.from": (source, response) =>
      pipeline(Readable.from(source), response),
  })) {
    it(`under ${name}`, async () => {
      const [closed, failed] = [deferred(), deferred<any>()];
      const source = fromAsync(stalled("a")).onClose(closed.resolve);
      using server = await listen(
        http.createServer((_, response) => send(source, response).catch(failed.resolve)),
      );
      (await once(http.get(server.url), "response"))[0].destroy();
      await closed.promise;
      expect((await failed.promise).code).to.equal("ERR_STREAM_PREMATURE_CLOSE");
    });
  }

  it("under writeTo a web stream", async () => {
    const { readable, writable } = new TransformStream();
    const source = stalled<string>();
    const writing = rejection(writeTo(writable, source));
    await readable.cancel("gone");
    expect([await writing, source.closes]).to.eql(["gone", 1]);
  });
});

describe("a client that leaves during writeTo", () => {
  it("always gives ERR_STREAM_PREMATURE_CLOSE", async () => {
    for (const size of [1, 100, 1e4, 1e6, 1e7]) {
      for (const isBeforehand of [false, true]) {
        const failed = deferred<any>();
        const server = http.createServer(async (_, response) => {
          response.flushHeaders();
          if (isBeforehand) await once(response, "close");
          await writeTo(response, repeat(Buffer.alloc(size))).catch(failed.resolve);
        });
        using listening = await listen(server);
        (await once(http.get(listening.url), "response"))[0].destroy();
        expect((await failed.promise).code, `${size} ${isBeforehand}`).to.equal(
          "ERR_STREAM_PREMATURE_CLOSE",
        );
      }
    }
  });

  it("but one that stays gets all", async () => {
    using server = await listen(
      http.createServer((_, response) =>
        writeTo(response, repeat("ab", 1e5)).then(() => response.end()),
      ),
    );
    expect(await text((await once(http.get(server.url), "response"))[0])).to.have.length(2e5);
  });
});

describe("fromAsync of toNative()", () => {
  it("waits for the cleanup, when it is closed during a read", async () => {
    let isClean = false;
    const iter = fromAsync(
      channel()
        .iter.onClose(() => tick().then(() => (isClean = true)))
        .toNative(),
    );
    void iter.next();
    await iter.close();
    expect(isClean).to.equal(true);
  });
});
