import fs from "node:fs";
import { PassThrough } from "node:stream";
import { expect } from "chai";
import fc from "fast-check";
import { fromAsync } from "../../src/async.js";
import { chars, lines, None, Ok } from "../../src/index.js";
import { readBytes, readBytesAsync, readLines, readLinesAsync } from "../../src/node/index.js";
import { rejection } from "../support/async.js";
import { itWithShell, openDescriptors } from "../support/files.js";
import { runs } from "../support/length.js";
import { output, tempFolder } from "../support/run.js";

describe("start and end", () => {
  const path = tempFolder();
  const TEXT = "0123456789";
  before(() => fs.writeFileSync(path("a"), TEXT));

  it("pick the bytes that slice picks, in all four readers, from a path or a descriptor", async () => {
    const fd = fs.openSync(path("a"), "r");
    await fc.assert(
      fc.asyncProperty(
        fc.nat(12),
        fc.option(fc.nat(12), { nil: undefined }),
        async (start, length) => {
          const options = {
            start,
            end: length === undefined ? length : start + length,
            chunkSize: 3,
          };
          for (const read of [readBytes, readBytesAsync, readLines, readLinesAsync] as any[]) {
            for (const file of [path("a"), fd]) {
              expect(await read(file, options).orThrow().join("")).to.equal(
                TEXT.slice(start, options.end),
              );
            }
          }
        },
      ),
      { numRuns: runs(40) },
    );
    fs.closeSync(fd);
  });

  it("are checked at the call", () => {
    expect(() => readBytes(path("a"), { start: -1 })).to.throw(
      RangeError,
      "readBytes: start must be",
    );
    expect(() => readLinesAsync(path("a"), { start: 3, end: 2 })).to.throw(
      "end must be at least start (3)",
    );
    const stream = new PassThrough();
    expect(() => readLinesAsync(stream, { end: 2 })).to.throw("need a file, not a stream");
    expect(stream.destroyed).to.equal(true);
  });
});

describe("a named pipe", () => {
  const path = tempFolder();
  const pipe = (name: string) => (output("mkfifo", [path(name)]), path(name));

  itWithShell("that is silent holds up neither other file calls nor a timeout", async () => {
    const before = openDescriptors();
    const readers = [..."abcdef"].map((name) => readLinesAsync(pipe(name)));
    const pending = readers.slice(1).map((reader) => reader.next());
    expect((await rejection(readers[0].timeout(50).next())).name).to.equal("TimeoutError");
    expect(await fs.promises.readdir(path())).to.have.length(6);
    await Promise.all(readers.map((reader) => reader.close()));
    expect(await Promise.all(pending)).to.eql(Array(5).fill(None));
    // The event loop keeps one spare descriptor from its first socket on.
    expect(openDescriptors()).to.be.at.most(before + 1);
  });

  itWithShell("is read from a writer that comes late, to its end", async () => {
    const cases: [any, string, unknown[]][] = [
      [readLinesAsync(pipe("g")), "a\nb", [Ok("a"), Ok("b")]],
      [readLinesAsync(pipe("h")), "", []],
      [
        readBytesAsync(pipe("i"), { chunkSize: 2, end: 3 }).mapOk(String),
        "abcd",
        [Ok("ab"), Ok("c")],
      ],
    ];
    for (const [i, [reader, written, items]] of cases.entries()) {
      const all = reader.collect();
      await fs.promises.writeFile(path("ghi"[i]), written);
      expect(await all).to.eql(items);
    }
  });

  itWithShell("has no start offset", async () => {
    const errors = await readBytesAsync(pipe("j"), { start: 1 }).errs().collect();
    expect(errors.map(({ code }) => code)).to.eql(["ESPIPE"]);
  });
});

describe("what Node has opened already", () => {
  const path = tempFolder();

  it("a folder is closed once, whether it is read or not", async () => {
    fs.writeFileSync(path("a"), "");
    for (const use of [
      (it: any) => it.close(),
      (it: any) => it.take(0).count(),
      (it: any) => it.first(),
    ]) {
      const folder = await fs.promises.opendir(path());
      await use(fromAsync(folder));
      expect(() => folder.closeSync()).to.throw("Directory handle was closed");
    }
  });

  it("a stream that fails before its turn in an array is a rejection", async () => {
    const slow = fromAsync([new Promise((resolve) => setTimeout(resolve, 30))]);
    const flat = fromAsync<any>([slow, fs.createReadStream(path("absent"))]).flatten();
    expect((await rejection(flat.count())).code).to.equal("ENOENT");
  });

  it("a Response, a Blob or a FileHandle is refused with what to pass", async () => {
    const handle = await fs.promises.open(__filename);
    const CASES = [
      [new Response(""), ".body"],
      [new Blob([]), ".stream()"],
      [handle, ".createReadStream()"],
    ];
    for (const [source, advice] of CASES) {
      for (const read of [fromAsync, readLinesAsync, lines, chars] as any[]) {
        expect(() => read(source)).to.throw(TypeError, `pass its ${advice}`);
      }
    }
    expect(() => readBytes(handle as never)).to.throw(TypeError, "pass its .fd");
    await handle.close();
  });
});
