import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { devNull } from "node:os";
import { expect } from "chai";
import fc from "fast-check";
import { bytesAsync, channel, fromAsync } from "../../src/async.js";
import { bytes, chain, repeat } from "../../src/index.js";
import {
  openFile,
  openFileAsync,
  readBytesAsync,
  readLines,
  readLinesAsync,
  walkDir,
  writeTo,
} from "../../src/node/index.js";
import { rejection, tick } from "../support/async.js";
import { fsError, itWithShell, patchFs } from "../support/files.js";
import { runs } from "../support/length.js";
import { isWindows, modeHere, needs } from "../support/needs.js";
import { output, ROOT, run, tempFolder } from "../support/run.js";
import { onSource } from "../support/source.js";

const read = (path: string) => fs.readFileSync(path, "utf8");

/** A fresh folder for each test, with the file "a" in it. */
function folderWith(contents: string) {
  const root = tempFolder();
  let folder: string;
  beforeEach(() => fs.writeFileSync(`${(folder = fs.mkdtempSync(root("case-")))}/a`, contents));
  return (name = "") => `${folder}/${name}`;
}

describe("after writeTo, a file is as the latest call left it", () => {
  const path = folderWith("old");

  it("although an earlier one ends later", async () => {
    const { iter, send, end } = channel<string>();
    const older = writeTo(path("a"), iter);
    await send("the older ");
    await writeTo(path("a"), "newer");
    await send("text");
    end();
    await older;
    expect([read(path("a")), fs.readdirSync(path())]).to.eql(["newer", ["a"]]);
  });

  for (const kind of ["no", "a symbolic"])
    it(`whatever the schedule, and by whichever name, with ${kind} link`, () => {
      if (kind === "a symbolic") needs("symbolic links");
      if (kind === "a symbolic") fs.symlinkSync("a", path("link"));
      else fs.linkSync(path("a"), path("link"));
      const call = fc.record({
        ticks: fc.array(fc.nat(4), { maxLength: 4 }),
        delay: fc.nat(6),
        fails: fc.boolean(),
        name: fc.constantFrom("a", kind !== "no" ? "link" : isWindows ? "A" : "a", "./a"),
      });
      const pause = async (ticks: number) => {
        while (ticks-- > 0) await tick();
      };
      return fc.assert(
        fc.asyncProperty(fc.array(call, { maxLength: 4 }), async (calls) => {
          let expected = read(path("a"));
          const all = [];
          for (const [i, { ticks, delay, fails, name }] of calls.entries()) {
            async function* items() {
              for (const count of ticks) yield pause(count).then(() => `<${i}>`.repeat(1 + count));
              if (fails) throw new Error("lost");
            }
            if (!fails) expected = ticks.map((count) => `<${i}>`.repeat(1 + count)).join("");
            all.push(
              writeTo(path(name), items()).then(
                () => false,
                () => true,
              ),
            );
            await pause(delay);
          }
          expect(await Promise.all(all)).to.eql(calls.map(({ fails }) => fails));
          expect([read(path("a")), fs.readdirSync(path())]).to.eql([expected, ["a", "link"]]);
        }),
        { numRuns: runs(80) },
      );
    });
});

describe("a write of a file that its source is reading", () => {
  const TEXT = "a line of text\n".repeat(70_000);
  const path = folderWith(TEXT);
  const whole = { keepEnds: true };

  for (const [name, source] of Object.entries<(file: string) => any>({
    readLines: (file) => readLines(file).orThrow(),
    readLinesAsync: (file) => readLinesAsync(file).orThrow(),
    readBytesAsync: (file) => readBytesAsync(file).orThrow(),
    "a reader that was stepped before": (file) =>
      ((lines) => (lines.next(), lines.orThrow()))(readLines(file)),
    "a reader after a heading": (file) => chain(["heading\n"], readLines(file).orThrow()),
    "a reader after many lines": (file) =>
      chain(repeat("", 1e5), [], repeat("x".repeat(1e5), 60), readLines(file, whole).orThrow()),
    "a reader that is made later": (file) =>
      fromAsync([0, 1]).flatMap((n) => (n ? readLines(file, whole).orThrow() : ["heading"])),
    "a reader of another name": (file) => (
      fs.linkSync(file, `${file}2`),
      readLines(`${file}2`).orThrow()
    ),
    openFile: (file) => bytes(openFile(file)).rest().orThrow(),
    openFileAsync: async (file) =>
      bytesAsync(await openFileAsync(file))
        .rest()
        .orThrow(),
    "a stream": (file) => fs.createReadStream(file),
    "the lines of a stream": (file) => readLinesAsync(fs.createReadStream(file)).orThrow(),
  })) {
    it(`through ${name} has all of the old text`, async () => {
      await writeTo(path("a"), await source(path("a")));
      expect(read(path("a")).split("a line of text").length - 1).to.be.within(69_999, 70_000);
    });
  }

  it("leaves it as it was if a line is invalid", async () => {
    fs.writeFileSync(path("a"), "a\n\xff\nc\n", "latin1");
    const error = await rejection(writeTo(path("a"), readLines(path("a")).orThrow()));
    expect([error.line, read(path("a")), fs.readdirSync(path())]).to.eql([
      2,
      "a\n\ufffd\nc\n",
      ["a"],
    ]);
  });
});

describe("an atomic write", () => {
  const path = folderWith("old");
  const state = () => [read(path("a")), fs.readdirSync(path())];
  const script = (body: string, ...flags: string[]) => [
    ...flags,
    ...[
      "--input-type=module",
      "-e",
      onSource(`import { writeTo } from "nextiter/node"; const [, path] = process.argv; ${body}`),
      path("a"),
    ],
  ];

  for (const way of ["process.exit()", "await new Promise(() => setTimeout(() => { throw 1; }))"]) {
    it(`leaves nothing beside the file after ${way}`, () => {
      run(
        process.execPath,
        script(
          `await writeTo(path, (async function* () { yield "new"; await new Promise((done) => setTimeout(done, 50)); ${way}; })());`,
        ),
      );
      expect(state()).to.eql(["old", ["a"]]);
    });
  }

  const STALLED = `const items = (async function* () { yield "new"; await new Promise((done) => setTimeout(done, 200));
    process.kill(process.pid, signal); await new Promise((done) => setTimeout(done, 200)); yield "er"; })();`;

  itWithShell(
    "leaves nothing beside the file when a signal ends the process, as it still does",
    () => {
      for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
        const ended = spawnSync(
          process.execPath,
          script(`const signal = "${signal}"; ${STALLED} await writeTo(path, items);`),
          { cwd: ROOT },
        );
        expect([ended.signal, ...state()]).to.eql([signal, "old", ["a"]]);
      }
    },
  );

  itWithShell("goes on if the program handles the signal", () => {
    for (const listen of ["on", "once"]) {
      fs.writeFileSync(path("a"), "old");
      output(
        process.execPath,
        script(
          `const signal = "SIGINT"; process.${listen}(signal, () => {}); ${STALLED} await writeTo(path, items);`,
        ),
      );
      expect(state()).to.eql(["newer", ["a"]]);
    }
  });

  it("leaves a file whose name says what it was for, if it is killed outright", () => {
    run(
      process.execPath,
      script(`const signal = "SIGKILL"; ${STALLED} await writeTo(path, items);`),
    );
    expect(state().join()).to.match(/^old,\.a\.[-\w]+\.tmp,a$/);
  });

  it("is not among what its source lists", async () => {
    const names = walkDir(path())
      .orThrow()
      .drop(1)
      .map(({ name }) => name);
    await writeTo(
      path("a"),
      fromAsync(names).tap(() => tick()),
    );
    expect(read(path("a"))).to.equal("a");
  });

  it("takes a name of the greatest length", async () => {
    const name = "é".repeat(isWindows ? 50 : 127);
    await writeTo(path(name), "new");
    expect(read(path(name))).to.equal("new");
  });

  itWithShell("refuses a file in a read-only folder, and names the way round", () => {
    fs.chmodSync(path("a"), 0o666);
    fs.chmodSync(path(".."), 0o755);
    fs.chmodSync(path(), 0o555);
    const said = output(
      process.execPath,
      script(`if (process.getuid() === 0) process.setuid(65534);
      await writeTo(path, "new").catch((error) => console.log(error.message));
      await writeTo(path, "newer", { atomic: false });`),
    );
    fs.chmodSync(path(), 0o755);
    expect(said).to.match(/a cannot be replaced.*atomic: false.*collect\(\) first/);
    expect(state()).to.eql(["newer", ["a"]]);
  });

  it("refuses an option that it does not know", async () => {
    const error = await rejection(writeTo(path("a"), "new", { append: true } as never));
    expect([String(error).slice(0, 45), ...state()]).to.eql([
      "TypeError: writeTo: there is no option append",
      "old",
      ["a"],
    ]);
  });

  itWithShell("adds to the file behind the name of a descriptor", () => {
    const body = script(
      `await writeTo("/dev/stdout", "1"); await writeTo("/dev/fd/3", "3"); await writeTo("/dev/stderr", "2", { atomic: false });`,
    );
    output("/bin/sh", ["-c", '"$@" >>"$0" 2>>"$0" 3>>"$0"', path("a"), process.execPath, ...body]);
    expect(state()).to.eql(["old132", ["a"]]);
  });

  it("writes to a device directly", async () => {
    await writeTo(devNull, "new");
    expect(fs.readFileSync(devNull)).to.have.length(0);
  });

  it("leaves no listener on the process", async () => {
    const before = process.listenerCount("exit");
    await writeTo(path("a"), "new");
    expect(process.listenerCount("exit")).to.equal(before);
  });

  it("flushes the new file before the rename, and the folder after it", async () => {
    const flushed: string[] = [];
    using _ = patchFs("fsync", (real, fd, done) => {
      flushed.push(
        `${fs.fstatSync(fd).isDirectory() ? "folder" : "file"} while ${read(path("a"))}`,
      );
      real(fd, done);
    });
    await writeTo(path("a"), "new");
    expect(flushed).to.eql(["file while old", "folder while new"]);
  });

  it("fails if the disk cannot keep what was written", async () => {
    using _ = patchFs("fsync", (_real, _fd, done) => done(fsError("EIO")));
    expect((await rejection(writeTo(path("a"), "new"))).code).to.equal("EIO");
    expect(state()).to.eql(["old", ["a"]]);
  });

  it("works under Node's permission model, and keeps the mode", () => {
    fs.chmodSync(path("a"), 0o640);
    const model = process.allowedNodeEnvironmentFlags.has("--permission")
      ? "--permission"
      : "--experimental-permission";
    const flags = [model, "--allow-fs-read=*", `--allow-fs-write=${path("*")}`];
    output(process.execPath, script('await writeTo(path, "new");', ...flags));
    expect([...state(), fs.statSync(path("a")).mode & 0o777]).to.eql([
      "new",
      ["a"],
      modeHere(0o640),
    ]);
  });

  it("works where chmod is refused, and keeps the mode", async () => {
    fs.chmodSync(path("a"), 0o640);
    const { chmod } = fs.promises;
    using _ = patchFs("chmodSync", () => {
      throw fsError("EPERM");
    });
    fs.promises.chmod = () => Promise.reject(fsError("EPERM"));
    await writeTo(path("a"), "new").finally(() => (fs.promises.chmod = chmod));
    expect([...state(), fs.statSync(path("a")).mode & 0o777]).to.eql([
      "new",
      ["a"],
      modeHere(0o640),
    ]);
  });

  it("refuses a path that ends with a slash", async () => {
    for (const name of ["absent/", "a/"]) {
      const { message } = await rejection(writeTo(path(name), "new"));
      expect([message.includes("ends with a slash"), ...state()]).to.eql([true, "old", ["a"]]);
    }
  });

  it("says that a mounted file cannot be replaced", async () => {
    needs("mount points");
    // A real mount needs rights that a test cannot count on. This is what Linux answers for one.
    const { rename } = fs.promises;
    fs.promises.rename = () => Promise.reject(fsError("EBUSY"));
    const error = await rejection(writeTo(path("a"), "new")).finally(
      () => (fs.promises.rename = rename),
    );
    expect([error.code, error.message.includes("mount point"), ...state()]).to.eql([
      "EBUSY",
      true,
      "old",
      ["a"],
    ]);
  });
});

describe("end, without start", () => {
  const path = folderWith("0123456789abc");

  it("counts from where a descriptor stands", async () => {
    const fd = fs.openSync(path("a"), "r");
    fs.readSync(fd, Buffer.alloc(4));
    expect(await readBytesAsync(fd, { end: 6 }).orThrow().join("")).to.equal("456789");
    fs.closeSync(fd);
  });

  itWithShell("takes no more than that out of a named pipe", async () => {
    output("mkfifo", [path("pipe")]);
    const fd = fs.openSync(path("pipe"), fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
    fs.writeSync(fd, "abcdefgh");
    const taken = [
      await readBytesAsync(path("pipe"), { end: 0 }).orThrow().join(""),
      await readBytesAsync(path("pipe"), { end: 3, chunkSize: 2 }).orThrow().join(""),
      await readBytesAsync(path("pipe"), { chunkSize: 2 })
        .orThrow()
        .take(1)
        .tap(() => tick())
        .join(""),
    ];
    const rest = Buffer.alloc(9);
    expect([...taken, String(rest.subarray(0, fs.readSync(fd, rest)))]).to.eql([
      "",
      "abc",
      "de",
      "fgh",
    ]);
    fs.closeSync(fd);
  });
});

describe("a second line reader of a descriptor", () => {
  const path = folderWith("a\nb\n");
  const first = async (read: any, fd: number) =>
    (await read(fd).first())
      .unwrap()
      .unwrapOrElse((error: Error) => error.message.split(": ")[1].slice(0, 17));

  for (const read of [readLines, readLinesAsync]) {
    it(`is refused if ${read.name} has read ahead, but not once the file is opened again`, async () => {
      for (let time = 0; time < 2; time++) {
        const fd = fs.openSync(path("a"), "r");
        const lines = [await first(read, fd), await first(read, fd)];
        fs.closeSync(fd);
        expect(lines).to.eql(["a", "an earlier reader"]);
      }
    });

    itWithShell(`gets its line from a pipe if ${read.name} has not`, async () => {
      output("mkfifo", [path("pipe")]);
      const fd = fs.openSync(path("pipe"), "r+");
      const lines = [];
      for (const typed of ["a\n", "b\nc\n", ""])
        lines.push((fs.writeSync(fd, typed), await first(read, fd)));
      fs.closeSync(fd);
      expect(lines).to.eql(["a", "b", "an earlier reader"]);
    });
  }
});
