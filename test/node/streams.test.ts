import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { PassThrough, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { fromAsync, linesAsync } from "../../src/async.js";
import { count, Err, None, Ok, range, Some } from "../../src/index.js";
import { readLines, readLinesAsync, writeTo } from "../../src/node/index.js";
import { deferred, rejection, stalled, tick } from "../support/async.js";
import { fsError, openDescriptors, patchFs, itWithDevices } from "../support/files.js";
import { Probe } from "../support/probe.js";
import { needs } from "../support/needs.js";
import { tempFolder } from "../support/run.js";
import { chunksOf, summary } from "../text/chunking.js";

const boom = new Error("boom");

describe("real streams", () => {
  const path = tempFolder();
  before(() => fs.writeFileSync(path("big"), `\ufeff${"é😀\r\n".repeat(60_000)}end`, "utf16le"));

  it("readLinesAsync gives the lines of readLines, from a path, a descriptor or a stream", async () => {
    const fd = fs.openSync(path("big"), "r");
    for (const input of [
      path("big"),
      pathToFileURL(path("big")),
      fd,
      fs.createReadStream(path("big")),
    ]) {
      const lines = readLinesAsync(input);
      await sleep(5);
      expect(await lines.join()).to.equal(readLines(path("big")).join());
    }
    fs.closeSync(fd);
  });

  it("readLinesAsync gives one Err for a missing file or a folder, however late it is pulled", async () => {
    for (const [file, code] of [
      [path("none"), "ENOENT"],
      [path(), "EISDIR"],
    ]) {
      for (const lines of [readLinesAsync(file), readLinesAsync(fs.createReadStream(file))]) {
        await sleep(5);
        expect(summary(await lines.collect())).to.eql([`${code}@undefined`]);
      }
    }
    expect(() => readLinesAsync({} as never)).to.throw(TypeError, "readLinesAsync: file");
  });

  it("readLinesAsync goes on after EAGAIN", async () => {
    const codes = ["EAGAIN", "", "EOF"];
    using _ = patchFs("read", (real, ...args) => {
      const code = codes.shift();
      return code ? args.at(-1)(fsError(code)) : real(...args);
    });
    expect(await readLinesAsync(`${__dirname}/../fixtures/folder/ab.txt`).collect()).to.eql([
      Ok("a"),
      Ok("b"),
    ]);
  });

  itWithDevices(
    "no descriptor is left after early exits, also during an open or a read",
    async () => {
      const before = openDescriptors();
      for (let i = 0; i < 60; i++) {
        const lines = readLinesAsync(i % 2 ? path("big") : fs.createReadStream(path("big")));
        const pending = lines.next();
        await [null, tick(), pending][i % 3];
        await lines.close();
        expect(openDescriptors()).to.equal(before);
      }
    },
  );

  it("a child's output is whole, even if it exits before the first pull", async () => {
    const child = spawn(process.execPath, ["-e", "console.log('a\\nb')"]);
    const lines = readLinesAsync(child.stdout);
    await once(child, "exit");
    await sleep(20);
    expect(await lines.collect()).to.eql([Ok("a"), Ok("b")]);
  });

  it("close() destroys or cancels a stream in the middle of a read", async () => {
    let cancelled = false;
    const [node, web] = [
      new PassThrough(),
      new ReadableStream({ cancel: () => void (cancelled = true) }),
    ];
    for (const iter of [fromAsync(node), fromAsync(web)]) {
      const pending = iter.next();
      await tick();
      await iter.close();
      expect(await pending).to.eql(None);
    }
    expect([node.closed, cancelled, web.locked]).to.eql([true, true, false]);
  });

  it("close() reports a stream that fails to be destroyed, and does not hang on a silent one", async () => {
    expect(
      await rejection(fromAsync(new Readable({ destroy: (_, done) => done(boom) })).close()),
    ).to.equal(boom);
    expect(await fromAsync(new Readable({ emitClose: false })).close()).to.equal(undefined);
  });

  it("feeds stream.pipeline, whose failure closes the source", async () => {
    const source = fromAsync(count())
      .map(String)
      .onClose(() => {});
    const sink = new Writable({
      write: (chunk, _, done) => done(String(chunk) === "3" ? boom : null),
    });
    expect(await rejection(pipeline(Readable.from(source), sink))).to.equal(boom);
    await tick();
    expect(source.closed).to.equal(true);
  });

  it("leaving a loop over a fetch body closes the connection", async () => {
    needs("keep-alive options, which fetch sets and Wine lacks");
    const closed = deferred<boolean>();
    const server = createServer((_, response) => {
      response.on("close", () => closed.resolve(response.writableFinished)).write("first\nsec");
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    try {
      const { body } = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
      for await (const line of linesAsync(body!)) {
        expect(line).to.eql(Ok("first"));
        break;
      }
      expect(await closed.promise).to.equal(false);
    } finally {
      server.close().closeAllConnections();
    }
  });
});

describe("writeTo", () => {
  const path = tempFolder();

  itWithDevices(
    "writes strings and bytes to a path, from a source that reuses its buffer",
    async () => {
      const before = openDescriptors();
      await writeTo(path("a"), fromAsync(["é"]).chain(chunksOf(Buffer.from("abcdef"), [2])));
      await writeTo(pathToFileURL(path("b")), "whole");
      await writeTo(path("empty"), []);
      const contents = ["a", "b", "empty"].map((name) => fs.readFileSync(path(name), "utf8"));
      expect([contents, openDescriptors()]).to.eql([["éabcdef", "whole", ""], before]);
    },
  );

  it("waits for a slow stream, and leaves it open with no listeners", async () => {
    const source = range(50)
      .map(() => "x")
      .counted();
    const leads: number[] = [];
    const sink = new Writable({
      highWaterMark: 4,
      write: (_chunk, _, done) =>
        setImmediate(() => (leads.push(source.yielded - leads.length), done())),
    });
    await writeTo(sink, source);
    expect([leads.length, Math.max(...leads), sink.writable, sink.listenerCount("error")]).to.eql([
      50,
      4,
      true,
      0,
    ]);
  });

  it("reports a failed write or open, and closes the source, even a silent one", async () => {
    const failing = new Writable({ write: (_chunk, _, done) => setImmediate(done, boom) });
    const destroyed = new PassThrough();
    setImmediate(() => destroyed.destroy());
    const targets = [
      [destroyed, "closed before"],
      [destroyed, "closed before"],
      [failing, "boom"],
      [path("no/such"), "ENOENT"],
      [5, "writeTo: target must be"],
    ];
    for (const [target, message] of targets) {
      const source = stalled("a");
      expect((await rejection(writeTo(target as never, source))).message).to.contain(message);
      expect(source.closes).to.equal(1);
    }
    expect((await rejection(writeTo(path("no/such"), []))).code).to.equal("ENOENT");
  });

  it("rejects with the source's error, after writing what came before", async () => {
    const probe = new Probe(["a"], { throwAt: 1 });
    expect(await rejection(writeTo(path("c"), probe, { atomic: false }))).to.equal(probe.pullError);
    expect(fs.readFileSync(path("c"), "utf8")).to.equal("a");
    for (const item of [Err(1), Some("a")]) {
      expect((await rejection(writeTo(path("c"), [item] as never))).message).to.contain(
        "each item must be a string",
      );
    }
  });
});
