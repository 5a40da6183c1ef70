import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { fromAsync } from "../../src/async.js";
import { readLines, readLinesAsync, writeTo } from "../../src/node/index.js";
import { rejection, stalled } from "../support/async.js";
import { fsError, itWithShell, patchFs } from "../support/files.js";
import { Probe } from "../support/probe.js";
import { modeHere, needs, wasKilled } from "../support/needs.js";
import { output, ROOT, run, tempFolder } from "../support/run.js";
import { onSource } from "../support/source.js";

const read = (path: string) => fs.readFileSync(path, "utf8");

describe("writeTo a path", () => {
  const path = tempFolder();

  it("leaves the target alone if the source fails before its first item", async () => {
    fs.writeFileSync(path("keep.txt"), "kept");
    for (const target of ["keep.txt", "new.txt"]) {
      const error = await rejection(writeTo(path(target), readLines(path("typo.txt")).orThrow()));
      expect(error.code).to.equal("ENOENT");
    }
    expect([read(path("keep.txt")), fs.readdirSync(path())]).to.eql(["kept", ["keep.txt"]]);
  });

  it("does not wait for a silent source to say that there is no such folder", async () => {
    expect((await rejection(writeTo(path("no/such"), stalled<string>()))).code).to.equal("ENOENT");
  });

  it("joins a surrogate pair that two strings share, and loses no lone half", async () => {
    const items = ["a\ud83d", "", new Uint8Array(), "\ude00b\ud83d", Uint8Array.of(0x21), "\ud83d"];
    const stream = new PassThrough();
    await writeTo(stream, items);
    await writeTo(path("a"), items);
    await writeTo(
      path("b"),
      fromAsync(items).tap(() => sleep(2)),
    );
    expect([read(path("a")), read(path("b")), await text(stream.end())]).to.eql(
      Array(3).fill("a😀b\ufffd!\ufffd"),
    );
  });

  it("holds nothing back from a file that is read as it grows, while the source is silent", async () => {
    const source = fromAsync(stalled("a", "b"));
    const writing = rejection(writeTo(path("log"), source, { atomic: false }));
    while (!fs.existsSync(path("log")) || read(path("log")) !== "ab") await sleep(2);
    await source.close();
    expect((await writing).message).to.contain("closed before its end");
  });
});

describe("writeTo, atomic", () => {
  const root = tempFolder();
  let path: (name?: string) => string;
  beforeEach(() => {
    const folder = fs.mkdtempSync(root("case-"));
    path = (name = "") => `${folder}/${name}`;
    fs.writeFileSync(path("a"), "old\n");
  });
  const atomic = { atomic: true };
  const expectUntouched = () =>
    expect([read(path("a")), fs.readdirSync(path())]).to.eql(["old\n", ["a"]]);

  it("rewrites the file that the source is reading, and keeps its mode", async () => {
    fs.chmodSync(path("a"), 0o640);
    await writeTo(
      path("a"),
      readLinesAsync(path("a"))
        .orThrow()
        .map((line) => line.toUpperCase()),
      atomic,
    );
    expect([read(path("a")), fs.statSync(path("a")).mode & 0o777, fs.readdirSync(path())]).to.eql([
      "OLD",
      modeHere(0o640),
      ["a"],
    ]);
  });

  it("gives a new file the usual mode, whatever the length of its name", async () => {
    const name = "n".repeat(255);
    await writeTo(path(name), [], atomic);
    expect([read(path(name)), fs.statSync(path(name)).mode]).to.eql([
      "",
      fs.statSync(path("a")).mode,
    ]);
  });

  it("writes through a link, also one that leads nowhere yet", async () => {
    needs("symbolic links");
    for (const target of ["a", "absent"]) {
      fs.symlinkSync(target, path(`to-${target}`));
      await writeTo(path(`to-${target}`), "new", atomic);
      expect([read(path(target)), fs.readlinkSync(path(`to-${target}`))]).to.eql(["new", target]);
    }
    fs.symlinkSync("loop", path("loop"));
    expect((await rejection(writeTo(path("loop"), "new", atomic))).code).to.equal("ELOOP");
  });

  it("leaves nothing behind if the source fails, or its cleanup", async () => {
    for (const options of [{ throwAt: 1 }, { failClose: true }]) {
      const probe = new Probe(["new"], options);
      expect(await rejection(writeTo(path("a"), probe, atomic))).to.be.oneOf([
        probe.pullError,
        probe.closeError,
      ]);
      expectUntouched();
    }
  });

  it("leaves nothing behind if the disk is full", async () => {
    const probe = new Probe(["new", "more"]);
    {
      const full = (_real: unknown, ...args: any[]) => args.at(-1)(fsError("ENOSPC"));
      using _write = patchFs("write", full);
      using _writev = patchFs("writev", full);
      expect((await rejection(writeTo(path("a"), probe, atomic))).code).to.equal("ENOSPC");
    }
    expect(probe.closes).to.equal(1);
    expectUntouched();
  });

  itWithShell("leaves nothing behind if the system refuses a write", () => {
    const script = onSource(`import { writeTo } from "nextiter/node";
      await writeTo(process.argv[1], "x".repeat(1e6), { atomic: true }).catch((error) => console.log(error.code));`);
    const limited = 'ulimit -f 8; exec "$0" --input-type=module -e "$1" "$2"';
    expect(run("/bin/sh", ["-c", limited, process.execPath, script, path("a")]).stdout).to.equal(
      "EFBIG\n",
    );
    expectUntouched();
  });

  itWithShell("refuses a file that is read-only", () => {
    fs.chmodSync(path(), 0o777);
    fs.chmodSync(path("a"), 0o444);
    // Root may write to anything, so it gives that up first.
    const script = onSource(`import { writeTo } from "nextiter/node";
      if (process.getuid() === 0) process.setuid(65534);
      await writeTo(process.argv[1], "new", { atomic: true }).catch((error) => console.log(error.code));`);
    expect(output(process.execPath, ["--input-type=module", "-e", script, path("a")])).to.contain(
      "EACCES",
    );
    expectUntouched();
  });

  itWithShell("replaces a program that is running", async () => {
    fs.copyFileSync("/bin/sh", path("sh"));
    const child = spawn(path("sh"));
    await once(child, "spawn");
    await writeTo(path("sh"), "new", atomic).finally(() => child.kill());
    expect(read(path("sh"))).to.equal("new");
  });

  itWithShell("writes to a named pipe directly", async () => {
    output("mkfifo", [path("pipe")]);
    const [text] = await Promise.all([
      fs.promises.readFile(path("pipe"), "utf8"),
      writeTo(path("pipe"), "new"),
    ]);
    expect([text, fs.statSync(path("pipe")).isFIFO()]).to.eql(["new", true]);
  });

  it("refuses a folder or a stream, and closes the source", async () => {
    for (const [target, message] of [
      [path(), /EISDIR|EPERM|slash/],
      [new PassThrough(), /an atomic target must be a path/],
    ] as const) {
      const probe = new Probe(["new"]);
      expect((await rejection(writeTo(target, probe, atomic))).message).to.match(message);
      expect(probe.closes).to.equal(1);
    }
  });

  it("is the old file or the new one, whenever the process is killed", async () => {
    const script =
      onSource(`import { range } from "nextiter"; import { writeTo } from "nextiter/node";
      const [, target, moment] = process.argv;
      const die = (when) => when === moment && process.kill(process.pid, "SIGKILL");
      const blocks = range(40).tap((n) => die(String(n))).map(() => "x".repeat(1e5));
      await writeTo(target, blocks.onClose(() => (die("closed"), setTimeout(die, 2, "renaming"))), { atomic: true });
      die("done");`);
    const seen = await Promise.all(
      ["0", "1", "20", "39", "closed", "renaming", "done"].map(async (moment) => {
        fs.writeFileSync(path(moment), "old");
        const args = ["--input-type=module", "-e", script, path(moment), moment];
        const exit = await once(spawn(process.execPath, args, { cwd: ROOT }), "exit");
        return `${wasKilled(exit) ? "SIGKILL" : exit} ${read(path(moment)).length}`;
      }),
    );
    expect(seen.splice(5, 1)[0]).to.be.oneOf(["SIGKILL 3", "SIGKILL 4000000"]);
    expect(seen).to.eql([...Array(5).fill("SIGKILL 3"), "SIGKILL 4000000"]);
  });
});
