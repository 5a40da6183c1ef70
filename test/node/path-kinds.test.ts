import fs from "node:fs";
import { expect } from "chai";
import { Result } from "../../src/index.js";
import {
  followLines,
  openFile,
  openFileAsync,
  readBytes,
  readBytesAsync,
  readLinesBackward,
} from "../../src/node/index.js";
import { rejection } from "../support/async.js";
import { itWithShell } from "../support/files.js";
import { needs } from "../support/needs.js";
import { output, tempFolder } from "../support/run.js";
import { onSource } from "../support/source.js";

const PROC = "/proc/self/auxv";
const SYS = "/sys/devices/system/cpu/online";

/** The error of each reader that needs a size. */
const REFUSALS: Record<string, (path: string) => any> = {
  openFile: (path) => Result.try(() => openFile(path)).unwrapErr(),
  openFileAsync: (path) => rejection(openFileAsync(path)),
  readLinesBackward: (path) => readLinesBackward(path).errs().first().unwrap(),
  followLines: async (path) => (await followLines(path).timeout(5000).first()).unwrap().unwrapErr(),
};

describe("what has no true size", () => {
  const path = tempFolder();

  /** Runs `body` in a process that is ended if it hangs. */
  const elsewhere = (body: string, file: string, ...flags: string[]) => {
    const script = `import { readLines, readLinesBackward } from "nextiter/node"; const [, file] = process.argv; ${body}`;
    return output(
      process.execPath,
      [...flags, "--input-type=module", "-e", onSource(script), file],
      { timeout: 60_000 },
    );
  };

  for (const [method, refusalOf] of Object.entries(REFUSALS)) {
    for (const file of [PROC, SYS]) {
      it(`${method} refuses ${file}`, async () => {
        needs("/proc and /sys");
        expect((await refusalOf(file)).message).to.match(
          /^\w+: .* bytes that it claims.*; (read|use)/,
        );
      });
    }

    itWithShell(`${method} refuses a device`, async () => {
      expect((await refusalOf("/dev/null")).message).to.contain(`${method}: /dev/null is a device`);
    });
  }

  it("is read whole from the start", async () => {
    needs("/proc and /sys");
    for (const file of [PROC, SYS]) {
      for (const read of [readBytes, readBytesAsync] as (typeof readBytesAsync)[])
        expect(Buffer.concat(await read(file).orThrow().collect())).to.eql(fs.readFileSync(file));
    }
  });

  itWithShell("a pipe with no writer is refused at once by whatever would seek in it", () => {
    output("mkfifo", [path("pipe")]);
    const body = `for (const lines of [readLinesBackward(file), readLines(file, { start: 1 })]) console.log(lines.errs().join());`;
    expect(elsewhere(body, path("pipe"))).to.match(/pipe is a pipe.*\n.*ESPIPE/);
  });

  it("readLinesBackward does not hold a line that is too long", () => {
    fs.writeFileSync(path("zeros"), "first line\n".repeat(200));
    fs.truncateSync(path("zeros"), 8e7);
    const body = `console.log(readLinesBackward(file, { maxLength: 2e7 }).errs().first().value.code)`;
    expect(elsewhere(body, path("zeros"), "--max-old-space-size=64")).to.equal("TOO_LONG\n");
  });
});
