// Counts the entries of each level in a large JSON Lines file, with a range of its bytes for each thread.
// npm run example count-levels FILE [THREADS]
import { once } from "node:events";
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { entries, range, Result, TextError } from "nextiter";
import { readLines } from "nextiter/node";
import { explain } from "./common/explain.js";
import { print, warn } from "./common/print.js";

type Counts = Map<string, number>;

function add(counts: Counts, level: string, count: number): void {
  counts.set(level, (counts.get(level) ?? 0) + count);
}

function levelOf(line: string): string {
  const level: unknown = Result.try(() => JSON.parse(line)?.level ?? "(no level)").unwrapOr(
    "(not JSON)",
  );
  // In quotes, a line break or a terminal's escape in a level stays text.
  return typeof level === "string" && !/\p{C}/u.test(level) ? level : JSON.stringify(level);
}

function countRange(file: string, start: number, end: number): Counts {
  const counts: Counts = new Map();
  for (const line of readLines(file, { start, end, wholeLines: true })) {
    // Any other failure would leave the rest of the range uncounted.
    const isBadLine =
      line.isErr() && line.error instanceof TextError && /not valid/.test(line.error.message);
    if (isBadLine) add(counts, "(not text)", 1);
    else if (line.orThrow().trim() !== "") add(counts, levelOf(line.orThrow()), 1);
  }
  return counts;
}

async function countFile(file: string, threads: number): Promise<Counts> {
  const { size } = statSync(file);
  const cut = (i: number): number => Math.floor((size * i) / threads);
  const workers = range(threads).map(
    (i) => new Worker(new URL(import.meta.url), { workerData: [file, cut(i), cut(i + 1)] }),
  );
  const total: Counts = new Map();
  for (const [counts] of await Promise.all(workers.map((worker) => once(worker, "message")))) {
    for (const [level, count] of counts) add(total, level, count);
  }
  return total;
}

if (!isMainThread) parentPort!.postMessage(countRange(...(workerData as [string, number, number])));
else {
  try {
    const [file, threads = String(availableParallelism())] = process.argv.slice(2);
    if (file === undefined || !/^[1-9]\d*$/.test(threads))
      throw new Error("name a file, and perhaps a number of threads");
    const counts = entries(await countFile(file, Number(threads))).sortedBy(([, count]) => -count);
    for (const [level, count] of counts) print(`${level}: ${count}`);
  } catch (error) {
    warn(explain(error));
    process.exitCode = 1;
  }
}
