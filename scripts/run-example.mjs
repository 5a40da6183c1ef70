// Runs examples/NAME.ts against the built package: node scripts/run-example.mjs NAME [ARGS...]
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const root = join(import.meta.dirname, "..");
const [name] = process.argv.splice(2, 1);
const source = join(root, "examples", `${name}.ts`);
if (!existsSync(source)) {
  const names = readdirSync(join(root, "examples")).filter((file) => file.endsWith(".ts"));
  console.error(`Name an example: ${names.map((file) => file.slice(0, -3)).join(", ")}`);
  process.exit(1);
}

// npm moves to the project's root, but a path argument means the folder the user typed it in.
const typedIn = process.argv.length > 2 ? (process.env.INIT_CWD ?? process.cwd()) : root;
if (!existsSync(join(root, "dist"))) await import("../build.mjs");

const outfile = join(root, ".build", "examples", `${name}.mjs`);
await build({
  entryPoints: [source],
  outfile,
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
});
process.chdir(typedIn);
await import(pathToFileURL(outfile).href);
