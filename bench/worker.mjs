// Runs one library on one workload, in a process of its own, whenever it is given a turn:
// worker.mjs LIBRARY WORKLOAD warm|mixed|lone [the bench folder of another checkout]
import { pathToFileURL } from "node:url";
import { median } from "./measure.mjs";
import { warmUp, warmUpMixed } from "./warm-up.mjs";
import { PARSING, WORKLOADS } from "./workloads.mjs";

const [name, workload, mode, folder = import.meta.dirname] = process.argv.slice(2);
const load = (library) => import(pathToFileURL(`${folder}/libraries/${library}.mjs`));
const library = await load(name);
if (mode !== "lone") {
  const warm = mode === "warm" ? warmUp : warmUpMixed;
  // A warm-up also grows the heap, which changes what garbage costs. So in a parsing row, where the peers
  // have no warm-up of their own, every process runs the same one.
  const warmed = workload in PARSING ? await load("nextiter") : library;
  for (const steps of [warmed.steps, warmed.asyncSteps]) if (steps) await warm(steps);
  if (workload in PARSING) await warmed.warmUpParsers();
}

const input = await WORKLOADS[workload].input();
const run = WORKLOADS[workload].run?.(library.steps) ?? library.work[workload];

/** Runs at least `runs` times and for at least `ms`, and reports the median time. A `prepare` step is not timed. */
async function takeTurn(runs, ms) {
  const times = [];
  let result;
  for (const began = performance.now(); times.length < runs || performance.now() - began < ms;) {
    const given = run.prepare ? await run.prepare(input) : input;
    const start = performance.now();
    result = await run(given);
    times.push(performance.now() - start);
  }
  const checksum = Array.isArray(result)
    ? result.reduce((hash, n) => (hash * 31 + n) | 0, result.length)
    : result;
  process.send({ ms: median(times), checksum });
}

process.on("message", () => takeTurn(1, 50));
process.on("disconnect", () => process.exit());
// The first runs pay for compiling, and for growing the heap.
await takeTurn(2, 250);
