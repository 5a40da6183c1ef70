// Times one library on one workload, in a process of its own: worker.mjs LIBRARY WORKLOAD warm|mixed|lone quick|full
import { warmUp, warmUpMixed } from "./warm-up.mjs";
import { PARSING, WORKLOADS } from "./workloads.mjs";

const [name, workload, mode, length] = process.argv.slice(2);
const library = await import(`./libraries/${name}.mjs`);
if (mode !== "lone") {
  const warm = mode === "warm" ? warmUp : warmUpMixed;
  // A warm-up also grows the heap, which changes what garbage costs. So in a parsing row, where the peers
  // have no warm-up of their own, every process runs the same one.
  const warmed = workload in PARSING ? await import("./libraries/nextiter.mjs") : library;
  for (const steps of [warmed.steps, warmed.asyncSteps]) if (steps) await warm(steps);
  if (workload in PARSING) await warmed.warmUpParsers();
}

const input = await WORKLOADS[workload].input();
const run = WORKLOADS[workload].run?.(library.steps) ?? library.work[workload];
let result;

/** Runs at least `runs` times and for at least `ms`, and gives the time of each run. */
async function sample(runs, ms) {
  const times = [];
  for (const began = performance.now(); times.length < runs || performance.now() - began < ms;) {
    const start = performance.now();
    result = await run(input);
    times.push(performance.now() - start);
  }
  return times;
}

// The first runs pay for compiling, and for growing the heap.
await sample(length === "quick" ? 1 : 2, 250);
const times = await (length === "quick" ? sample(1, 100) : sample(3, 200));
const checksum = Array.isArray(result)
  ? result.reduce((hash, n) => (hash * 31 + n) | 0, result.length)
  : result;
console.log(JSON.stringify({ times, checksum }));
