// Runs the benchmark and prints Markdown tables:
// npm run bench -- [--quick] [--write] [--only WORKLOAD,...] [--rounds N] [--this-node] [--baseline CHECKOUT]
import { execFileSync, fork } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { writeZip } from "./binary-inputs.mjs";
import { chart } from "./chart.mjs";
import { CASES } from "./growth-cases.mjs";
import { measure, median, ratiosOf } from "./measure.mjs";
import { writeNestedInputs } from "./nested-inputs.mjs";
import { writeCsv } from "./parsing-inputs.mjs";
import { writeRandomAccessInputs } from "./random-access.mjs";
import { WORKLOADS, writeLog } from "./workloads.mjs";

const { values: options } = parseArgs({
  options: {
    baseline: { type: "string" },
    only: { type: "string" },
    quick: { type: "boolean" },
    rounds: { type: "string" },
    "this-node": { type: "boolean" },
    write: { type: "boolean" },
  },
});
const { baseline, quick } = options;
const known = [...Object.keys(WORKLOADS), "methods", "growth"];
const chosen = options.only?.split(",") ?? (quick ? Object.keys(WORKLOADS) : known);
if (!chosen.every((name) => known.includes(name))) throw new Error(`--only takes some of ${known}`);
if (options.write && (quick || baseline || options.only))
  throw new Error("--write needs a full run");

const root = join(import.meta.dirname, "..");
const nodeOf = (name = "node") =>
  options["this-node"] ? process.execPath : join(root, `bench/node_modules/${name}/bin/node`);
const folder = mkdtempSync(join(tmpdir(), "nextiter-bench-"));
const env = { ...process.env, BENCH_FOLDER: folder };
const askOf = (node, ...args) =>
  JSON.parse(execFileSync(node, args, { cwd: import.meta.dirname, env, encoding: "utf8" }));
const ask = (...args) => askOf(nodeOf(), ...args);

function startWorker(name, workload, mode) {
  const args =
    name === "baseline"
      ? ["nextiter", workload, mode, resolve(baseline, "bench")]
      : [name, workload, mode];
  const execPath = nodeOf(WORKLOADS[workload].node);
  return fork("worker.mjs", args, { cwd: import.meta.dirname, env, execPath });
}

const figure = (n) => (n >= 100 ? n.toFixed(0) : n.toPrecision(n < 10 ? 2 : 3));
const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");

function ratioTable(ratios) {
  const rows = ratios.map(({ title, warm, lone }) => {
    const other = lone?.peer === warm.peer ? "" : ` (${lone?.peer})`;
    return [title, warm.peer, warm.ratio.toFixed(2), lone ? lone.ratio.toFixed(2) + other : ""];
  });
  return table(["Work", "Against", "Warm", "Lone"], rows);
}

function methodTable() {
  const costs = askOf(nodeOf("node-oldest"), "methods.mjs");
  const rows = [...new Set(costs.map(({ cursor }) => cursor))].map((name) => {
    const own = costs.filter(({ cursor }) => cursor === name);
    const listed = own.map(({ method, ns }) => `\`${method}\` ${Number(ns.toPrecision(2))}`);
    return [`\`${name}\``, listed.join(", ")];
  });
  return table(["Cursor", "Nanoseconds for one call"], rows);
}

function growthTable() {
  const rows = Object.keys(CASES).map((name) => {
    const runs = [1, 10, 1, 10, 1, 10].map((scale) =>
      ask("--expose-gc", "growth.mjs", name, scale, folder),
    );
    const ms = (parity) => median(runs.filter((_, i) => i % 2 === parity).map((run) => run.ms));
    return [name, figure(ms(1) / ms(0)), runs[0].kB, runs[1].kB];
  });
  return table(["Work", "Time, 10× over 1×", "kB held at 1×", "kB held at 10×"], rows);
}

/** Puts `text` in the place of the table that starts with the same heading. */
function replaceTable(page, text) {
  const start = page.indexOf(text.slice(0, text.indexOf("\n")));
  if (start < 0) throw new Error(`docs/performance.md has no place for this table:\n${text}`);
  return page.slice(0, start) + text + page.slice(page.indexOf("\n\n", start));
}

try {
  // The parsers that are measured are those of the examples.
  for (const checkout of baseline ? [root, resolve(baseline)] : [root]) {
    buildSync({
      entryPoints: ["examples/**/*.ts"],
      outdir: ".build/bench",
      absWorkingDir: checkout,
      target: "node20",
    });
  }
  writeZip(join(folder, "many.zip"), 66_000);
  writeZip(join(folder, "members.zip"), 32, Buffer.alloc(300_000, "member"));
  writeRandomAccessInputs(folder);
  writeCsv(join(folder, "rows.csv"), 25e6);
  writeLog(join(folder, "access.log"), 40e6);
  writeNestedInputs(folder);
  const hasHelpers = ask("-p", "'Iterator' in globalThis");
  console.log(
    `Node ${ask("-p", "JSON.stringify(process.version)")}, ${cpus().length} × ${cpus()[0].model}`,
  );

  const isAvailable = (name) => hasHelpers || name !== "native-helpers";
  const ratiosIn = (workload) =>
    baseline
      ? [{ who: "nextiter", against: ["baseline"] }]
      : WORKLOADS[workload].ratios.map(({ who = "nextiter", against }) => ({
          who,
          against: against.filter(isAvailable),
        }));
  const results = await measure({
    workloads: chosen.filter((name) => name in WORKLOADS),
    modes: quick ? ["warm", "mixed"] : ["warm", "mixed", "lone"],
    rounds: Number(options.rounds ?? (quick ? 1 : 3)),
    ratiosIn,
    start: startWorker,
  });
  const ratios = ratiosOf(results, ratiosIn);
  const tables = [
    ...(ratios.length > 0 ? [ratioTable(ratios)] : []),
    ...(chosen.includes("methods") ? [methodTable()] : []),
    ...(chosen.includes("growth") ? [growthTable()] : []),
  ];
  for (const text of tables) console.log(`\n${text}`);

  if (options.write) {
    const page = join(root, "docs/performance.md");
    writeFileSync(page, tables.reduce(replaceTable, readFileSync(page, "utf8")));
    writeFileSync(join(root, "docs/performance.svg"), chart(ratios));
  }
} finally {
  rmSync(folder, { recursive: true });
}
