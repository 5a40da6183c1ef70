import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { None } from "../../src/index.js";
import { followLines, type FollowOptions } from "../../src/node/index.js";
import { itWithDevices, openDescriptors } from "../support/files.js";
import { needs } from "../support/needs.js";
import { tempFolder } from "../support/run.js";

/** A logger. It appends numbered lines, each in two writes, and reopens or waits when it is told to. */
const WRITER = `
  const fs = require("node:fs");
  let fd = fs.openSync(process.argv[1], "a"), n = 0;
  process.on("message", (order) => {
    if (order === "reopen") { fs.closeSync(fd); fd = fs.openSync(process.argv[1], "a"); }
    else for (let i = 0; i < order; i++) { fs.writeSync(fd, "line "); fs.writeSync(fd, n++ + "\\n"); }
    process.send("done");
  });`;

describe("followLines", () => {
  const root = tempFolder();
  let path: string;
  beforeEach(() => (path = `${fs.mkdtempSync(root("case-"))}/log`));

  function follow(options?: FollowOptions) {
    const lines = followLines(path, { intervalMs: 1, ...options });
    const take = (count: number) =>
      lines
        .byRef()
        .take(count)
        .map((line) => line.unwrapOrElse((error) => error.code))
        .collect();
    return Object.assign(lines, { read: take });
  }

  function logger() {
    const child = spawn(process.execPath, ["-e", WRITER, path], { stdio: ["ignore", 1, 2, "ipc"] });
    const tell = (order: number | string) => (child.send(order), once(child, "message"));
    return { tell, [Symbol.dispose]: () => void child.kill() };
  }

  const numbered = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, i) => `line ${from + i}`);

  it("gives each line of another process once, across rotations by rename", async () => {
    await using lines = follow();
    using writer = logger();
    for (let round = 0; round < 5; round++) {
      await writer.tell(1000);
      const first = await lines.read(1);
      const others = lines.read(2999);
      // As logrotate does: the new file is there before the writer hears of it.
      fs.renameSync(path, `${path}.${round}`);
      fs.writeFileSync(path, "");
      await writer.tell(1999);
      await writer.tell("reopen");
      await writer.tell(1);
      expect([...first, ...(await others)]).to.eql(numbered(3000 * round, 3000 * (round + 1)));
    }
  });

  it("and across rotations by copy and truncate, though the file has outgrown its old size", async () => {
    await using lines = follow();
    using writer = logger();
    let count = 0;
    for (const size of [100, 3, 500, 500, 9000]) {
      await writer.tell(size);
      expect(await lines.read(size)).to.eql(numbered(count, (count += size)));
      fs.copyFileSync(path, `${path}.1`);
      fs.truncateSync(path);
    }
  });

  it("starts with the line that is unfinished at the call, and gives it only when it is whole", async () => {
    fs.writeFileSync(path, Buffer.from("\ufeffold\nhal", "utf16le"));
    await using lines = follow();
    const taken = lines.read(2);
    for (const byte of Buffer.from("f😀\r\nnew\n", "utf16le"))
      await fs.promises.appendFile(path, Uint8Array.of(byte));
    expect(await taken).to.eql(["half😀", "new"]);
  });

  for (const [start, first] of [
    [0, "one"],
    [1, "two"],
    [4, "two"],
    [8, "three"],
    [99, "one"],
  ] as const) {
    it(`from a start of ${start}, gives ${first} first`, async () => {
      fs.writeFileSync(path, "one\ntwo\nthree\n");
      await using lines = follow({ start });
      expect(await lines.read(1)).to.eql([first]);
    });
  }

  it("gives the last line of a file that was renamed away, though it has no end", async () => {
    needs("an open file to lose its name when it is deleted");
    fs.writeFileSync(path, "a\nb");
    await using lines = follow({ start: 0 });
    await lines.read(1);
    fs.rmSync(path);
    fs.writeFileSync(path, "c\n");
    expect(await lines.read(2)).to.eql(["b", "c"]);
  });

  it("drops the half line that a truncation has cut off", async () => {
    fs.writeFileSync(path, "a\nhal");
    await using lines = follow({ start: 0 });
    await lines.read(1);
    fs.writeFileSync(path, "c\n");
    expect(await lines.read(1)).to.eql(["c"]);
  });

  it("goes on after invalid bytes, and ends at a line that is too long", async () => {
    fs.writeFileSync(path, Buffer.from("\xff\na\nlong\nb\n", "latin1"));
    expect(await follow({ start: 0, maxLength: 3 }).read(9)).to.eql([
      "INVALID_ENCODING",
      "a",
      "TOO_LONG",
    ]);
  });

  it("ends with the error of what cannot be read", async () => {
    fs.mkdirSync(path);
    expect(await follow().read(9)).to.eql(["EISDIR"]);
  });

  itWithDevices("can be closed while it waits, and leaves no timer or descriptor", async () => {
    const held = () => [
      openDescriptors(),
      process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length,
    ];
    for (const exists of [false, true]) {
      if (exists) fs.writeFileSync(path, "a\n");
      await sleep(0);
      const before = held();
      const lines = follow({ intervalMs: 1e9 });
      const pending = lines.next();
      while (held()[1] === before[1]) await new Promise(setImmediate);
      await lines.close();
      expect([await pending, held()]).to.eql([None, before]);
    }
  });

  it("refuses bad options at the call", () => {
    expect(() => follow({ intervalMs: 0 })).to.throw(RangeError, /intervalMs must be/);
    expect(() => follow({ start: -1 })).to.throw(RangeError, /start must be/);
    expect(() => follow({ encoding: "iso-2022-jp" })).to.throw(RangeError, /from the middle/);
  });
});
