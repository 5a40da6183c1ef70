// Runs examples/NAME.ts against the built package: node scripts/run-example.mjs NAME [ARGS...]
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const root = join(import.meta.dirname, "..");
const [name] = process.argv.splice(2, 1);
const examples = join(root, "examples");
const entries = readdirSync(examples);
// The programs are at the top. What they are made of is in a folder for each format.
const source = ["", ...entries]
  .map((folder) => join(examples, folder, `${name}.ts`))
  .find(existsSync);
if (source === undefined) {
  const names = entries.filter((file) => file.endsWith(".ts"));
  console.error(`Name an example: ${names.map((file) => file.slice(0, -3)).join(", ")}`);
  process.exit(1);
}

// npm moves to the project's root, but a path argument means the folder the user typed it in.
const typedIn = process.argv.length > 2 ? (process.env.INIT_CWD ?? process.cwd()) : root;
if (!existsSync(join(root, "dist"))) await import("../build.mjs");

const outfile = join(root, ".build", "examples", `${name}.mjs`);
const { outputFiles } = await build({
  entryPoints: [source],
  write: false,
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
});
// By a rename, because another process may be starting the same example.
mkdirSync(dirname(outfile), { recursive: true });
writeFileSync(`${outfile}.${process.pid}`, outputFiles[0].contents);
renameSync(`${outfile}.${process.pid}`, outfile);
process.chdir(typedIn);
await import(pathToFileURL(outfile).href);
