import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");
export const tool = (path) => join(ROOT, ".ci/node_modules", path);

/** Runs a command that must succeed, and gives its output. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`, { cause: error });
}

const scratch = mkdtempSync(join(tmpdir(), "nextiter-proof-"));
process.once("exit", () => rmSync(scratch, { recursive: true, force: true }));

const tempFolder = () => mkdtempSync(join(scratch, "folder-"));

let packed;

/** The path of the packed package. */
export function tarball() {
  if (packed === undefined) {
    const folder = tempFolder();
    run(ROOT, "npm", "pack", "--pack-destination", folder);
    packed = join(folder, readdirSync(folder)[0]);
  }
  return packed;
}

/** A new project outside the checkout, with the package installed from `spec`. */
export function project(spec = tarball()) {
  const folder = tempFolder();
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  run(folder, "npm", "install", spec);
  return folder;
}

/** Runs `code` as a module of the project in `folder`. */
export function evaluate(folder, code, node = process.execPath) {
  writeFileSync(join(folder, "main.js"), code);
  return run(folder, node, "main.js").trim();
}
