import { spawn } from "node:child_process";
import { EventEmitter, on, once } from "node:events";
import fs from "node:fs";
import { createInterface } from "node:readline";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { createGunzip, gzipSync } from "node:zlib";
import { expect } from "chai";
import { MemoryLevel } from "memory-level";
import { fromAsync, linesAsync } from "../../src/async.js";
import { byteLines, count, Err, from, lines, Ok, Result } from "../../src/index.js";
import { readBytes, readLinesAsync, walkDir } from "../../src/node/index.js";
import { rejection, tick } from "../support/async.js";
import { thrownBy } from "../support/probe.js";
import { needs } from "../support/needs.js";
import { output, tempFolder } from "../support/run.js";
import { onSource } from "../support/source.js";

const boom = new Error("boom");

type Made = [source: any, state: () => unknown];

describe("a foreign source gives the items of for await, and is left in the same state", () => {
  const path = tempFolder();
  before(() => fs.writeFileSync(path("abc"), "a\nb\nc\n"));

  const stream = (made: Readable): Made => [made, () => [made.destroyed, made.readableEnded]];
  async function level(method: "iterator" | "keys" | "values"): Promise<Made> {
    const db = new MemoryLevel<string, object>({ valueEncoding: "json" });
    await db.batch([..."abc"].map((key) => ({ type: "put", key, value: { key, done: true } })));
    const cursor = db[method]();
    return [cursor, () => cursor.next().catch((error) => error.code)];
  }

  const SOURCES: Record<string, () => Made | Promise<Made>> = {
    "Level entries": () => level("iterator"),
    "Level keys": () => level("keys"),
    "Level values that have done: true": () => level("values"),
    "a file": () => stream(fs.createReadStream(path("abc"), { highWaterMark: 2 })),
    "a stream that does not destroy itself": () =>
      stream(Readable.from([1, 2, 3], { autoDestroy: false })),
    zlib: () => stream(createGunzip({ chunkSize: 64 }).end(gzipSync("x".repeat(1e5)))),
    "a child's output": () => {
      const { stdout } = spawn(process.execPath, ["-e", "console.log(1)"]);
      return [stdout, () => stdout.destroyed];
    },
    readline: () => {
      const reader = createInterface({ input: fs.createReadStream(path("abc")) });
      return [reader, () => reader.listenerCount("line")];
    },
    "a folder": async () => {
      const folder = await fs.promises.opendir(path());
      return [folder, () => Result.try(() => folder.readSync()).isErr()];
    },
    "events.on": () => {
      const emitter = new EventEmitter();
      const events = on(emitter, "n", { close: ["end"] } as object);
      for (const name of ["n", "n", "n", "end"]) emitter.emit(name, 1);
      return [events, () => emitter.listenerCount("n")];
    },
    "a web stream": () => {
      const web = Readable.toWeb(Readable.from([1, 2, 3]));
      return [web, async () => [web.locked, await web.getReader().read()]];
    },
  };

  for (const [name, make] of Object.entries(SOURCES)) {
    for (const limit of [1, Infinity]) {
      it(`${name}, ${limit === 1 ? "left early" : "to its end"}`, async () => {
        const [native, nativeState] = await make();
        const expected = [];
        for await (const item of native) if (expected.push(item) === limit) break;
        const [source, state] = await make();
        expect(await fromAsync(source).take(limit).collect()).to.eql(expected);
        await tick();
        expect(await state()).to.eql(await nativeState());
      });
    }
  }
});

describe("other people's sources", () => {
  const path = tempFolder();

  it("a cursor is read through its iterator symbol, and closed once, on both sides", async () => {
    for (const [wrap, symbol] of [
      [from, Symbol.iterator],
      [fromAsync, Symbol.iterator],
      [fromAsync, Symbol.asyncIterator],
    ] as [any, symbol][]) {
      for (const limit of [0, 1, 9]) {
        const log: string[] = [];
        const cursor = {
          next: () => ({ id: 0 }),
          close: () => log.push("close"),
          *[symbol]() {
            try {
              yield* [{ id: 1 }, { id: 2 }];
            } finally {
              log.push("return");
            }
          },
        };
        const rows = await wrap(cursor).take(limit).collect();
        expect(rows).to.eql([{ id: 1 }, { id: 2 }].slice(0, limit));
        expect(log).to.eql(limit === 0 ? ["close"] : ["return", "close"]);
      }
    }
  });

  it("a cursor that gives bare rows and is not iterable is refused", () => {
    const rows = from({ next: () => ({ id: 1 }) } as never);
    expect(() => rows.next()).to.throw(TypeError, "an Option or an iterator result, got an object");
  });

  it("readline gives every line to a late reader", async () => {
    const reader = fromAsync(createInterface({ input: Readable.from(["a\nb\n", "c"]) }));
    await sleep(50);
    expect(await reader.collect()).to.eql(["a", "b", "c"]);
  });

  it("a failed stream gives what it holds before its error", async () => {
    const stream = new PassThrough();
    stream.write("a\n");
    const all = readLinesAsync(stream);
    stream.destroy(boom);
    await tick();
    expect(await all.collect()).to.eql([Ok("a"), Err(boom)]);
  });

  it("a descriptor stays open after a stream with autoClose: false", async () => {
    fs.writeFileSync(path("a"), "a");
    const fd = fs.openSync(path("a"), "r");
    await readLinesAsync(fs.createReadStream("", { fd, autoClose: false })).count();
    expect(fs.fstatSync(fd).size).to.equal(1);
    fs.closeSync(fd);
  });

  it("standard input is not read before the first pull", () => {
    const script = onSource(`
      import { spawnSync } from "node:child_process";
      import { readLinesAsync } from "nextiter/node";
      readLinesAsync(process.stdin);
      const echo = ["-e", "process.stdin.pipe(process.stdout)"];
      setTimeout(() => spawnSync(process.execPath, echo, { stdio: "inherit" }), 50);`);
    const args = ["--input-type=module", "-e", script];
    expect(output(process.execPath, args, { input: "kept\n" })).to.equal("kept\n");
  });

  it("an ArrayBuffer or a DataView is a chunk, or a whole input", async () => {
    const { buffer } = new TextEncoder().encode("a\nbc");
    const chunks = [buffer, new DataView(buffer, 1, 2)];
    expect(lines(chunks).tryCollect()).to.eql(Ok(["a", "bc", "b"]));
    expect(await linesAsync(chunks).tryCollect()).to.eql(Ok(["a", "bc", "b"]));
    expect([lines(buffer).count(), byteLines(chunks[1]).count()]).to.eql([2, 2]);
  });

  it("a throw into a generator that delegates closes the iterator, and arrives", async () => {
    const [sync, async] = [count().onClose(() => {}), fromAsync(count()).onClose(() => {})];
    const a = (function* () {
      yield* sync;
    })();
    const b = (async function* () {
      yield* async;
    })();
    await Promise.all([a.next(), b.next()]);
    expect([thrownBy(() => a.throw(boom)), await rejection(b.throw(boom))]).to.eql([boom, boom]);
    expect([sync.closed, async.closed]).to.eql([true, true]);
  });

  it("an abort on one branch of a web stream's tee throws, and spares the other", async () => {
    let push!: ReadableStreamDefaultController<number>;
    const [a, b] = new ReadableStream<number>({ start: (c) => void (push = c) }).tee();
    const controller = new AbortController();
    const reading = Result.fromPromise(fromAsync(a).withSignal(controller.signal).collect());
    await tick();
    controller.abort(boom);
    expect(await reading).to.eql(Err(boom));
    push.enqueue(1);
    push.close();
    expect(await fromAsync(b).collect()).to.eql([1]);
  });

  it("walkDir sees what readdir sees past a link and a ..", () => {
    needs("symbolic links");
    fs.mkdirSync(path("far/inner"), { recursive: true });
    fs.writeFileSync(path("far/inner/file"), "");
    fs.symlinkSync(path("far/inner"), path("link"), "junction");
    const entries = walkDir(`${path("link")}/..`).orThrow();
    const names = entries.tap((entry) => fs.statSync(entry.path)).map((entry) => entry.name);
    expect(names.collect()).to.eql(["far", "inner", "file"]);
  });

  it("readBytes takes a chunkSize past 32 bits", () => {
    fs.writeFileSync(path("b"), "abc");
    expect(
      readBytes(path("b"), { chunkSize: 2 ** 32 })
        .orThrow()
        .join(),
    ).to.equal("abc");
  });

  it("a child that fills its pipe before the first pull loses nothing", async () => {
    const child = spawn(process.execPath, ["-e", "console.log('x\\n'.repeat(20000))"]);
    await once(child.stdout, "readable");
    expect(await readLinesAsync(child.stdout).count()).to.equal(20_001);
  });
});
