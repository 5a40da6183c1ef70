import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Runnable } from "mocha";

export const isWindows = process.platform === "win32";

/** The test or the hook that is running. */
const current: { runnable?: Runnable } = {};
const { run } = Runnable.prototype;
Runnable.prototype.run = function (done) {
  current.runnable = this;
  return run.call(this, done);
};

const told = new Set<string>();

/** Skips the running test, and says why. CI on Linux has everything, so there the test fails. */
export function skipWithout(what: string): never {
  if (process.env.CI && !isWindows) throw new Error(`this test needs ${what}`);
  if (!told.has(what)) console.warn(`\n  Skipping the tests that need ${what}.`);
  told.add(what);
  return current.runnable!.skip();
}

/** Whether `test` is true of a new file. */
function ofNewFile(test: (path: string) => boolean): boolean {
  const folder = fs.mkdtempSync(join(tmpdir(), "nextiter-probe-"));
  try {
    fs.writeFileSync(join(folder, "file"), "");
    return test(join(folder, "file"));
  } catch {
    return false;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

const FEATURES = {
  "/dev/fd": () => !isWindows && fs.existsSync("/dev/fd"),
  "/proc and /sys": () => process.platform === "linux",
  "a POSIX shell and named pipes": () => !isWindows,
  "users and modes": () => !isWindows,
  "file names that are any bytes": () => process.platform === "linux",
  "mount points": () => !isWindows,
  "a socket that shows the progress of a write": () => !isWindows,
  "keep-alive options, which fetch sets and Wine lacks": () =>
    !(isWindows && process.env.WINEPREFIX),
  "symbolic links": () =>
    ofNewFile(
      (path) => (fs.symlinkSync("file", `${path}2`), fs.readlinkSync(`${path}2`) === "file"),
    ),
  "times of birth": () =>
    ofNewFile((path) => {
      const { birthtimeMs } = fs.statSync(path);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      fs.appendFileSync(path, "x");
      return fs.statSync(path).birthtimeMs === birthtimeMs;
    }),
  "an open file to lose its name when it is deleted": () =>
    ofNewFile((path) => {
      const fd = fs.openSync(path, "r");
      fs.rmSync(path);
      const { nlink } = fs.fstatSync(fd);
      fs.closeSync(fd);
      return nlink === 0;
    }),
};

export function needs(feature: keyof typeof FEATURES): void {
  if (!FEATURES[feature]()) skipWithout(feature);
}

/** What is left of a mode here. Windows knows only whether a file may be written to. */
export const modeHere = (mode: number) => (isWindows ? 0o666 : mode);

/** What the "exit" event of a child that was killed gives. On Windows, one that kills itself has no signal. */
export const wasKilled = ([status, signal]: unknown[]) =>
  signal === "SIGKILL" || (isWindows && status === 1);
