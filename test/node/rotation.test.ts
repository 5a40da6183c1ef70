import fs from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { install } from "@sinonjs/fake-timers";
import { expect } from "chai";
import fc from "fast-check";
import { followLines, type FollowOptions } from "../../src/node/index.js";
import { fsError, itWithDevices, openDescriptors, patchFs } from "../support/files.js";
import { runs } from "../support/length.js";
import { needs } from "../support/needs.js";
import { output, tempFolder } from "../support/run.js";
import { onSource } from "../support/source.js";

const root = tempFolder();
let path: string;
const newLog = () => (path = `${fs.mkdtempSync(root("case-"))}/log`);

function follow(options?: FollowOptions) {
  const lines = followLines(path, { intervalMs: 1, ...options }).timeout(10_000);
  const shown = () => lines.byRef().map((line) => line.unwrapOrElse((error) => error.code));
  return Object.assign(lines, { read: (count: number) => shown().take(count).collect() });
}

/** Makes the log unreadable, also for root and on Windows, until the result is disposed. */
const denyOpening = () =>
  patchFs("open", (real, file, ...rest) =>
    file === path ? rest.at(-1)(fsError("EACCES")) : real(file, ...rest),
  );

/** Makes the clock go a thousand times as fast. */
function hurry() {
  const clock = install({ toFake: ["performance"] });
  const timer = setInterval(() => clock.tick(1000), 1);
  return { [Symbol.dispose]: () => (clearInterval(timer), void clock.uninstall()) };
}

describe("following begins at the call", () => {
  beforeEach(newLog);

  for (const [what, change] of Object.entries({
    "rewritten longer": () => fs.writeFileSync(path, "first\nsecond\n"),
    "deleted and made again": () => (fs.rmSync(path), fs.writeFileSync(path, "first\nsecond\n")),
    "added to and renamed": () => {
      fs.appendFileSync(path, "first\n");
      fs.renameSync(path, `${path}-20240229`);
      fs.writeFileSync(path, "second\n");
    },
  })) {
    for (const old of ["old line\n", ""]) {
      it(`though a file of ${old.length} bytes is ${what} before the first pull`, async () => {
        if (old === "") needs("times of birth");
        fs.writeFileSync(path, old);
        await using lines = follow();
        change();
        expect(await lines.read(2)).to.eql(["first", "second"]);
      });
    }
  }

  it("and gives nothing of another file that has got the number of the deleted one", async () => {
    fs.writeFileSync(path, "old\n");
    await using lines = follow();
    fs.rmSync(path);
    fs.writeFileSync(`${path}.other`, "someone\nelse\n");
    fs.writeFileSync(path, "new\n");
    expect(await lines.read(1)).to.eql(["new"]);
  });

  itWithDevices("and holds nothing open until it is pulled", async () => {
    fs.writeFileSync(path, "old\n");
    const before = openDescriptors();
    await using _ = follow();
    expect(openDescriptors()).to.equal(before);
  });

  for (const [old, added, options] of [
    ["old\r", "\nnew\n"],
    ["old\r", "new\n"],
    ["old\r", "\nnew", { keepEnds: true }],
    ["long\r", "\nnew\n", { maxLength: 3 }],
    ["old\n\n\n\n\n\n", "new\n\n", { separator: "\n\n" }],
    ["old\n\n\n\nn", "ew\n\n", { separator: "\n\n" }],
    ["old--.---.-", "new-.-", { separator: "-.-" }],
  ] as [string, string, FollowOptions?][]) {
    for (const encoding of ["utf8", "utf16le"] as const) {
      it(`and makes up no line after ${JSON.stringify(old)}, with ${JSON.stringify({ added, encoding, ...options })}`, async () => {
        for (const wait of [0, 20]) {
          fs.writeFileSync(path, `\ufeff${old}`, encoding);
          await using lines = follow(options);
          const first = wait ? lines.read(1) : undefined;
          if (wait) await sleep(wait);
          fs.appendFileSync(path, added + (options?.keepEnds ? "\n" : ""), encoding);
          expect(await (first ?? lines.read(1))).to.eql([options?.keepEnds ? "new\n" : "new"]);
        }
      });
    }
  }
});

describe("from then on, each line comes once", () => {
  beforeEach(newLog);

  it("though the file is written anew just after a short read", async () => {
    fs.writeFileSync(path, "one\n");
    await using lines = follow({ start: 0 });
    await lines.read(1);
    let isRewritten = false;
    using _ = patchFs("read", (real, ...args) => {
      const done = args.pop();
      real(...args, (error: unknown, bytesRead: number) => {
        if (!isRewritten) fs.writeFileSync(path, "a longer line\n");
        isRewritten = true;
        done(error, bytesRead);
      });
    });
    expect(await lines.read(1)).to.eql(["a longer line"]);
  });

  const EVENTS: Record<string, (log: { fd: number }, n: number) => unknown> = {
    truncate: () => fs.truncateSync(path),
    rename(log, n) {
      fs.renameSync(path, `${path}.${n}`);
      fs.closeSync(log.fd);
      log.fd = fs.openSync(path, "a");
    },
    async "rename, and deny for a moment"(log, n) {
      using _ = denyOpening();
      EVENTS.rename(log, n);
      await sleep(3);
    },
    nothing: () => {},
  };

  it("through any truncations, rotations and moments without permission", () => {
    const step = fc.record({
      event: fc.constantFrom(...Object.keys(EVENTS)),
      sizes: fc.array(fc.constantFrom(0, 9, 1100, 70_000), { minLength: 1, maxLength: 3 }),
      end: fc.constantFrom("\n", "\r\n"),
      cut: fc.nat(),
      isPulledEarly: fc.boolean(),
    });
    return fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 6 }), async (steps) => {
        const log = { fd: fs.openSync(newLog(), "a") };
        fs.writeSync(log.fd, "before the call\n");
        await using lines = follow();
        let count = 0;
        const write = (text: string) => fs.writeSync(log.fd, text);
        for (const [n, { event, sizes, end, cut, isPulledEarly }] of steps.entries()) {
          // A line that is added just before a rename is still to be had, unlike one that is truncated away.
          const late = event.startsWith("rename") ? [`late ${n}`] : [];
          const added = sizes.map((size) => `${count++} `.repeat(1 + size / 2));
          const read = () => lines.read(late.length + added.length);
          const early = isPulledEarly ? read() : undefined;
          for (const line of late) write(line + end);
          const text = added.join(end) + end;
          const changing = EVENTS[event](log, n);
          write(text.slice(0, cut % text.length));
          await changing;
          await sleep(cut % 3);
          write(text.slice(cut % text.length));
          expect(await (early ?? read())).to.eql([...late, ...added]);
        }
        fs.closeSync(log.fd);
      }),
      { numRuns: runs(300) },
    );
  });

  for (const way of ["create 0644", "copytruncate"]) {
    it(`under logrotate's ${way}`, async () => {
      fs.writeFileSync(`${path}.conf`, `${path} {\nrotate 2\n${way}\n}\n`, { mode: 0o644 });
      const rotate = () => output("logrotate", ["-f", "-s", `${path}.state`, `${path}.conf`]);
      fs.writeFileSync(path, "before the call\n");
      output("logrotate", ["--version"]);
      await using lines = follow();
      for (let round = 0; round < 5; round++) {
        const fd = fs.openSync(path, "a");
        const written = Array.from(
          { length: 200 * (1 + (round % 3)) },
          (_, i) => `line ${i} of round ${round}`,
        );
        for (const line of written) fs.writeSync(fd, `${line}\n`);
        const first = await lines.read(1);
        const others = lines.read(written.length);
        // The writer has yet to hear of the new file.
        if (way !== "copytruncate") rotate();
        fs.writeSync(fd, "last\n");
        fs.closeSync(fd);
        expect([...first, ...(await others)]).to.eql([...written, "last"]);
        if (way === "copytruncate") rotate();
      }
      expect(fs.existsSync(`${path}.2`)).to.equal(true);
    });
  }
});

describe("followLines waits a while", () => {
  beforeEach(() => fs.writeFileSync(newLog(), "old\n"));

  /** Runs `body` as a user whom modes apply to. It prints the first line, or the code of its error. */
  function firstAfter(body: string): string {
    needs("users and modes");
    for (const folder of [root(), dirname(path)]) fs.chmodSync(folder, 0o777);
    const script = `import fs from "node:fs"; import { followLines } from "nextiter/node";
      if (process.getuid() === 0) process.setuid(65534);
      const path = process.argv[1] + "2";
      const follow = () => followLines(path, { intervalMs: 5 });
      ${body}
      console.log((await lines.first()).value.unwrapOrElse((error) => error.code));`;
    return output(process.execPath, ["--input-type=module", "-e", onSource(script), path]).trim();
  }

  it("for permission to read a new file", () => {
    const body = `const lines = follow(); fs.writeFileSync(path, "new\\n", { mode: 0 }); setTimeout(fs.chmodSync, 100, path, 0o644);`;
    expect(firstAfter(body)).to.equal("new");
  });

  it("but not for one that was unreadable at the call", () => {
    const body = `fs.writeFileSync(path, "", { mode: 0 }); const lines = follow(); setTimeout(process.exit, 3000).unref();`;
    expect(firstAfter(body)).to.equal("EACCES");
  });

  it("and then ends with the error", async () => {
    await using lines = follow();
    fs.renameSync(path, `${path}.1`);
    fs.writeFileSync(path, "new\n");
    using _denied = denyOpening();
    using _clock = hurry();
    expect(await lines.read(2)).to.eql(["EACCES"]);
  });

  itWithDevices("before it lets go of a deleted file, and then waits for a new one", async () => {
    const before = openDescriptors();
    await using lines = follow({ start: 0 });
    await lines.read(1);
    fs.appendFileSync(path, "last");
    fs.rmSync(path);
    using _ = hurry();
    expect([await lines.read(1), openDescriptors()]).to.eql([["last"], before]);
    fs.writeFileSync(path, "new\n");
    expect(await lines.read(1)).to.eql(["new"]);
  });
});
