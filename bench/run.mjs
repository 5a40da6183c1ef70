// Runs the benchmark and prints Markdown tables:
// npm run bench -- [--only WORKLOAD,...] [--rounds N] [--this-node]
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import { CASES } from "./growth-cases.mjs";
import { writeCsv } from "./parsing-inputs.mjs";
import { WORKLOADS, writeLog } from "./workloads.mjs";

const { values: options } = parseArgs({
  options: {
    only: { type: "string" },
    rounds: { type: "string", default: "3" },
    "this-node": { type: "boolean" },
  },
});
const known = [...Object.keys(WORKLOADS), "growth"];
const chosen = options.only?.split(",") ?? known;
if (!chosen.every((name) => known.includes(name))) throw new Error(`--only takes some of ${known}`);

const node = options["this-node"]
  ? process.execPath
  : join(import.meta.dirname, "node_modules/node/bin/node");
const folder = mkdtempSync(join(tmpdir(), "nextiter-bench-"));
const env = {
  ...process.env,
  BENCH_LOG: join(folder, "access.log"),
  BENCH_CSV: join(folder, "rows.csv"),
};
const ask = (...args) =>
  JSON.parse(execFileSync(node, args, { cwd: import.meta.dirname, env, encoding: "utf8" }));
const hasHelpers = ask("-p", "'Iterator' in globalThis");

const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
const figure = (n) => (n >= 100 ? n.toFixed(0) : n.toPrecision(n < 10 ? 2 : 3));
const table = (head, rows) =>
  [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");

/** Milliseconds by mode and contestant. The rounds take turns, so that drift touches all alike. */
function measure(workload) {
  const names = ["nextiter", ...WORKLOADS[workload].peers].filter(
    (name) => hasHelpers || name !== "native-helpers",
  );
  const medians = { warm: {}, lone: {} };
  let agreed;
  for (let round = 0; round < Number(options.rounds); round++) {
    for (const mode of ["warm", "lone"]) {
      for (const name of names) {
        const { times, checksum } = ask("worker.mjs", name, workload, mode);
        agreed ??= checksum;
        if (checksum !== agreed)
          throw new Error(`${workload}: ${name} gave ${checksum}, not ${agreed}`);
        (medians[mode][name] ??= []).push(median(times));
      }
    }
  }
  const combine = (mode) =>
    Object.fromEntries(names.map((name) => [name, median(medians[mode][name])]));
  return { warm: combine("warm"), lone: combine("lone") };
}

function judge({ who = "nextiter", against, label, most }, title, { warm, lone }) {
  const best = (times) =>
    against.filter((name) => name in times).sort((a, b) => times[a] - times[b])[0];
  const ratio = (times) => times[who] / times[best(times)];
  const verdict =
    most === undefined ? "none" : `${most} ${ratio(warm) <= most ? "met" : "**missed**"}`;
  const peer = label && against.length > 1 ? `${label} (${best(warm)})` : (label ?? best(warm));
  return [
    who === "nextiter" ? title : `${title}, fused`,
    peer,
    ratio(warm).toFixed(2),
    ratio(lone).toFixed(2),
    verdict,
  ];
}

function growth() {
  return Object.keys(CASES).map((name) => {
    const [small, large] = [1, 10].map((scale) =>
      ask("--expose-gc", "growth.mjs", name, String(scale), folder),
    );
    return [
      name,
      small.items.toLocaleString("en"),
      figure(large.ms / small.ms),
      small.kB,
      large.kB,
    ];
  });
}

try {
  // The parsers that are measured are those of the examples.
  const entryPoints = ["csv", "frames", "sse"].map((name) => `examples/${name}.ts`);
  buildSync({
    entryPoints,
    outdir: ".build/bench",
    absWorkingDir: join(import.meta.dirname, ".."),
  });
  writeCsv(env.BENCH_CSV, 25e6);
  writeLog(env.BENCH_LOG, 40e6);
  console.log(
    `Node ${ask("-p", "JSON.stringify(process.version)")}, ${cpus().length} × ${cpus()[0].model}\n`,
  );
  const [ratios, times] = [[], []];
  for (const workload of chosen.filter((name) => name in WORKLOADS)) {
    console.error(`measuring ${workload}`);
    const { title, targets } = WORKLOADS[workload];
    const { warm, lone } = measure(workload);
    ratios.push(...targets.map((target) => judge(target, title, { warm, lone })));
    const ranked = Object.keys(warm).sort((a, b) => warm[a] - warm[b]);
    const cell = (name) =>
      `${name.startsWith("nextiter") ? `**${name}**` : name} ${figure(warm[name])} (${figure(lone[name])})`;
    times.push([title, ranked.map(cell).join(", ")]);
  }
  console.log(`${table(["Work", "Against", "Warm", "Lone", "Target"], ratios)}\n`);
  console.log(`${table(["Work", "Milliseconds, warm (lone), fastest first"], times)}\n`);
  if (chosen.includes("growth")) {
    console.log(
      table(
        ["Work", "Items at 1×", "Time, 10× over 1×", "kB held at 1×", "kB held at 10×"],
        growth(),
      ),
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
