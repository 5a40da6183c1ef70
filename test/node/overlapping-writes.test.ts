import fs from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { bytesAsync, channel, fromAsync } from "../../src/async.js";
import { bytes, chain, Ok } from "../../src/index.js";
import {
  openFile,
  openFileAsync,
  readBytesAsync,
  readLines,
  readLinesAsync,
  writeTo,
} from "../../src/node/index.js";
import { rejection, tick } from "../support/async.js";
import { fsError, itWithShell, patchFs } from "../support/files.js";
import { runs } from "../support/length.js";
import { isWindows, modeHere, needs } from "../support/needs.js";
import { output, run, tempFolder } from "../support/run.js";
import { onSource } from "../support/source.js";

const read = (path: string) => fs.readFileSync(path, "utf8");
const atomic = { atomic: true };

/** A fresh folder for each test, with the file "a" in it. */
function folderWith(contents: string) {
  const root = tempFolder();
  let folder: string;
  beforeEach(() => fs.writeFileSync(`${(folder = fs.mkdtempSync(root("case-")))}/a`, contents));
  return (name = "") => `${folder}/${name}`;
}

describe("after writeTo, a file is as the latest call left it", () => {
  const path = folderWith("old");

  for (const [first, second] of [
    [true, true],
    [true, false],
    [false, true],
    [false, false],
  ]) {
    const kind = (isAtomic: boolean) => (isAtomic ? "an atomic" : "a plain");
    it(`although ${kind(first)} one ends after ${kind(second)} one that began later`, async () => {
      const { iter, send, end } = channel<string>();
      const older = writeTo(path("a"), iter, { atomic: first });
      await send("the older ");
      await writeTo(path("a"), "newer", { atomic: second });
      await send("text");
      end();
      await older;
      expect([read(path("a")), fs.readdirSync(path())]).to.eql(["newer", ["a"]]);
    });
  }

  it("and a later one that cannot open the file does not cut the earlier one short", async () => {
    const { iter, send, end } = channel<string>();
    const older = writeTo(path("a"), iter);
    await send("the older ");
    while (read(path("a")) !== "the older ") await tick();
    const { open } = fs;
    fs.open = ((...args: any[]) => args.at(-1)(fsError("EMFILE"))) as never;
    await rejection(writeTo(path("a"), "newer")).finally(() => (fs.open = open));
    await send("text");
    end();
    await older;
    expect(read(path("a"))).to.equal("the older text");
  });

  for (const kind of ["no", "a symbolic", "a hard"])
    it(`whatever the schedule, and by whichever name, with ${kind} link`, () => {
      if (kind === "a symbolic") needs("symbolic links");
      if (kind === "a symbolic") fs.symlinkSync("a", path("link"));
      else fs.linkSync(path("a"), path("link"));
      const call = fc.record({
        ticks: fc.array(fc.nat(4), { maxLength: 4 }),
        delay: fc.nat(6),
        // An atomic write would part two hard links.
        atomic: kind === "a hard" ? fc.constant(false) : fc.boolean(),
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
          for (const [i, { ticks, delay, atomic, fails, name }] of calls.entries()) {
            async function* items() {
              for (const count of ticks) yield pause(count).then(() => `<${i}>`.repeat(1 + count));
              if (fails) throw new Error("lost");
            }
            const isHarmless = fails && (atomic || ticks.length === 0);
            if (!isHarmless) expected = ticks.map((count) => `<${i}>`.repeat(1 + count)).join("");
            all.push(
              writeTo(path(name), items(), { atomic }).then(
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

describe("a plain write of a file that its source is reading", () => {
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
    it(`through ${name} is refused, and leaves the file whole`, async () => {
      const made = source(path("a"));
      const error = await rejection(
        writeTo(path("a"), made instanceof Promise ? await made : made),
      );
      expect([error.message.includes("{ atomic: true }"), read(path("a")) === TEXT]).to.eql([
        true,
        true,
      ]);
    });
  }

  it("works if all of the file has been read by then, and reads none of the new text", async () => {
    fs.writeFileSync(path("a"), "a\nb\n");
    const longer = readLines(path("a"), whole)
      .orThrow()
      .map((line) => line.repeat(20_000));
    await writeTo(path("a"), longer);
    expect(read(path("a")).length).to.equal(80_000);
  });

  it("works if the source needs no more than its first read", async () => {
    using input = bytes(openFile(path("a")));
    await writeTo(path("a"), input.section(6).orThrow());
    expect(read(path("a"))).to.equal("a line");
  });

  it("does not mind a reader that is no part of the source", async () => {
    using started = readLines(path("a"));
    using later = readLines(path("a"));
    started.next();
    await writeTo(path("a"), fromAsync(["new", "\n"]));
    expect(later.collect()).to.eql([Ok("new")]);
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
          `await writeTo(path, (async function* () { yield "new"; await new Promise((done) => setTimeout(done, 50)); ${way}; })(), { atomic: true });`,
        ),
      );
      expect(state()).to.eql(["old", ["a"]]);
    });
  }

  it("leaves no listener on the process", async () => {
    const before = process.listenerCount("exit");
    await writeTo(path("a"), "new", atomic);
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
    await writeTo(path("a"), "new", atomic);
    expect(flushed).to.eql(["file while old", "folder while new"]);
  });

  it("fails if the disk cannot keep what was written", async () => {
    using _ = patchFs("fsync", (_real, _fd, done) => done(fsError("EIO")));
    expect((await rejection(writeTo(path("a"), "new", atomic))).code).to.equal("EIO");
    expect(state()).to.eql(["old", ["a"]]);
  });

  it("works under Node's permission model, and keeps the mode", () => {
    fs.chmodSync(path("a"), 0o640);
    const model = process.allowedNodeEnvironmentFlags.has("--permission")
      ? "--permission"
      : "--experimental-permission";
    const flags = [model, "--allow-fs-read=*", `--allow-fs-write=${path("*")}`];
    output(process.execPath, script('await writeTo(path, "new", { atomic: true });', ...flags));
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
    await writeTo(path("a"), "new", atomic).finally(() => (fs.promises.chmod = chmod));
    expect([...state(), fs.statSync(path("a")).mode & 0o777]).to.eql([
      "new",
      ["a"],
      modeHere(0o640),
    ]);
  });

  it("refuses a path that ends with a slash", async () => {
    for (const name of ["absent/", "a/"]) {
      const { message } = await rejection(writeTo(path(name), "new", atomic));
      expect([message.includes("ends with a slash"), ...state()]).to.eql([true, "old", ["a"]]);
    }
  });

  it("says that a mounted file cannot be replaced", async () => {
    needs("mount points");
    // A real mount needs rights that a test cannot count on. This is what Linux answers for one.
    const { rename } = fs.promises;
    fs.promises.rename = () => Promise.reject(fsError("EBUSY"));
    const error = await rejection(writeTo(path("a"), "new", atomic)).finally(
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
