import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { Err, None, Ok, Result } from "../../src/index.js";
import { readBytes, readLines } from "../../src/node/index.js";
import { fsError, openDescriptors, patchFs, itWithDevices, itWithShell } from "../support/files.js";
import { output, tempFolder } from "../support/run.js";
import { onSource } from "../support/source.js";
import { allowLeaks } from "../support/setup.js";

describe("readLines and readBytes", () => {
  const path = tempFolder();
  const ABC = [Ok("a"), Ok("b"), Ok("c")];
  before(() => fs.writeFileSync(path("abc"), "a\nb\r\nc"));

  it("read a path, a URL, or a descriptor, which stays open", () => {
    const fd = fs.openSync(path("abc"), "r");
    for (const file of [path("abc"), pathToFileURL(path("abc")), fd])
      expect(readLines(file).collect()).to.eql(ABC);
    expect(fs.fstatSync(fd).size).to.equal(6);
    fs.closeSync(fd);
  });

  it("readBytes gives chunks that can be kept", () => {
    expect(readBytes(path("abc"), { chunkSize: 4 }).orThrow().collect().map(String)).to.eql([
      "a\nb\r",
      "\nc",
    ]);
  });

  it("open nothing until the first pull", () => {
    const iter = readLines(path("later"));
    fs.writeFileSync(path("later"), "x");
    expect(iter.collect()).to.eql([Ok("x")]);
  });

  itWithDevices("give one Err for a missing file or a folder, and have closed by then", () => {
    const before = openDescriptors();
    for (const read of [readLines, readBytes]) {
      for (const [file, code] of [
        [path("none"), "ENOENT"],
        [path(), "EISDIR"],
      ]) {
        const iter = read(file);
        expect((iter.next().unwrap() as Err<any>).error.code).to.equal(code);
        expect([openDescriptors(), iter.next()]).to.eql([before, None]);
      }
    }
  });

  /** Makes each read give one byte, or fail with the next of `codes` if that is set. */
  const faultyReads = (codes: string[]) =>
    patchFs("readSync", (real, fd, buffer) => {
      const code = codes.shift();
      if (code) throw fsError(code);
      return real(fd, buffer, 0, 1, null);
    });

  it("go on after EAGAIN, EINTR and short reads", () => {
    using _ = faultyReads(["EAGAIN", "", "EINTR", "", "", "EAGAIN", "EAGAIN", "", "", "", "EOF"]);
    expect(readLines(path("abc")).collect()).to.eql(ABC);
  });

  it("give the lines before a read that fails", () => {
    using _ = faultyReads(["", "", "", "EIO"]);
    expect(
      readLines(path("abc"))
        .map((line) => line.mapErr((e) => e.code))
        .collect(),
    ).to.eql([Ok("a"), Err("EIO")]);
  });

  itWithShell("read a slow pipe on standard input, also in non-blocking mode", () => {
    // Touching process.stdin makes the descriptor non-blocking.
    const script = onSource(
      `process.stdin; console.log(require("nextiter/node").readLines(0).oks().join())`,
    );
    const pipeline = `(printf 'a\\nb'; sleep 0.5; printf 'c\\n') | "$0" -e "$1"`;
    expect(output("sh", ["-c", pipeline, process.execPath, script])).to.equal("a,bc\n");
  });

  itWithDevices("leave no descriptor after thousands of early exits", () => {
    const before = openDescriptors();
    for (let i = 0; i < 500; i++) {
      for (const _ of readLines(path("abc"))) break;
      readBytes(path("abc")).first();
      readLines(path("abc"), { maxLength: 0 }).next();
      Result.try(() => readLines(path("abc")).forEach(() => JSON.parse("{")));
      using lines = readLines(path("abc"));
      lines.next();
    }
    expect(openDescriptors()).to.equal(before);
  });

  itWithDevices("close the descriptor of a reader that was dropped", async () => {
    allowLeaks();
    const before = openDescriptors();
    (() => void readLines(path("abc")).next())();
    expect(openDescriptors()).to.equal(before + 1);
    for (let i = 0; i < 100 && openDescriptors() > before; i++) await sleep(10, gc!());
    expect(openDescriptors()).to.equal(before);
  });

  it("reject bad arguments at the call", () => {
    expect(() => readLines(null as never)).to.throw(
      TypeError,
      "readLines: file must be a path, a file: URL or a descriptor, got null",
    );
    expect(() => readLines(new URL("data:,a"))).to.throw(TypeError, 'got "data:,a"');
    expect(() => readLines(-1)).to.throw(RangeError, "readLines: file");
    expect(() => readLines("a", { encoding: "x" })).to.throw(RangeError, "readLines: encoding");
    expect(() => readBytes("a", { chunkSize: 0 })).to.throw(RangeError, "readBytes: chunkSize");
  });
});
