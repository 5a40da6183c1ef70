import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { skipWithout } from "./needs.js";

export const ROOT = resolve(__dirname, "../..");

/** If there is no such program, the test is skipped. */
export function run(command: string, args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: ROOT,
    timeout: 280_000,
    ...options,
  });
  if ((error as NodeJS.ErrnoException)?.code === "ENOENT") skipWithout(`the program ${command}`);
  if (error) throw error;
  return { status, stdout: String(stdout), stderr: String(stderr) };
}

/** Runs a command that must succeed, and gives its output. */
export function output(command: string, args: string[], options?: SpawnSyncOptions): string {
  const { status, stdout, stderr } = run(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

const bundled = new Set<string>();

/** The first call bundles the example, as `npm run example` does, and later ones run that bundle. */
export function runExample(name: string, ...args: string[]) {
  const command = bundled.has(name)
    ? [`.build/examples/${name}.mjs`]
    : ["scripts/run-example.mjs", name];
  bundled.add(name);
  return run(process.execPath, [...command, ...args]);
}

/** A folder that lasts for the enclosing `describe`. Gives a function that makes paths in it. */
export function tempFolder(): (...parts: string[]) => string {
  let folder: string;
  before(() => (folder = mkdtempSync(join(tmpdir(), "nextiter-"))));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return (...parts) => join(folder, ...parts);
}
