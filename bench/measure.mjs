// Has the contestants take turns, each in a process of its own, and makes ratios of their times.
import { once } from "node:events";
import { PARSING, WORKLOADS } from "./workloads.mjs";

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** After the first round, a peer is dropped once it is this far behind the best of its group. */
const OUT_OF_REACH = 1.6;

/** The contestants that can still decide one of `ratios`, after these `turns`. */
function contenders(ratios, turns) {
  const best = (name) => Math.min(...turns.map((times) => times[name] ?? Infinity));
  const names = ratios.flatMap(({ who, against }) => {
    const lead = Math.min(...against.map(best));
    return [who, ...against.filter((name) => best(name) <= OUT_OF_REACH * lead)];
  });
  return [...new Set(names)];
}

/** The next report of a worker. */
function reportOf(worker) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`${worker.spawnargs.join(" ")} has failed`));
    worker.once("exit", fail).once("message", (report) => {
      worker.off("exit", fail);
      resolve(report);
    });
  });
}

/** Starts a worker for each name, and gives `count` turns: the milliseconds of each, taken one straight after another. */
async function takeTurns(names, start, count) {
  const workers = names.map(start);
  try {
    const sums = (await Promise.all(workers.map(reportOf))).map(({ checksum }) => checksum);
    if (new Set(sums).size > 1) throw new Error(`${names} disagree: they gave ${sums}`);
    const turns = [];
    const order = [...names.keys()];
    while (turns.length < count) {
      const times = {};
      for (const i of order.reverse()) {
        workers[i].send("go");
        times[names[i]] = (await reportOf(workers[i])).ms;
      }
      turns.push(times);
    }
    return turns;
  } finally {
    const running = workers.filter((worker) => worker.connected);
    for (const worker of running) worker.disconnect();
    await Promise.all(running.map((worker) => once(worker, "exit")));
  }
}

/** The turns by workload and mode. Each round has new processes, and goes through all the workloads. */
export async function measure({ workloads, modes, rounds, ratiosIn, start }) {
  const results = {};
  for (let round = 0; round < rounds; round++) {
    console.error(`round ${round + 1} of ${rounds}`);
    for (const workload of workloads) {
      // The parsing rows have their own second warm-up.
      for (const mode of modes.filter((each) => each !== "mixed" || !(workload in PARSING))) {
        const turns = ((results[workload] ??= {})[mode] ??= []);
        const names = contenders(ratiosIn(workload), turns);
        turns.push(...(await takeTurns(names, (name) => start(name, workload, mode), 5)));
      }
    }
  }
  return results;
}

/** The peer that `who` does worst against, and the median of their ratios in the turns. */
function compare({ who, against }, turns) {
  return against
    .filter((peer) => peer in turns.at(-1))
    .map((peer) => ({ peer, ratio: median(turns.map((times) => times[who] / times[peer])) }))
    .reduce((worst, each) => (each.ratio > worst.ratio ? each : worst));
}

/** For each comparison: its title, and how it went lone and in the worse warm-up. */
export function ratiosOf(results, ratiosIn) {
  return Object.entries(results).flatMap(([workload, modes]) =>
    ratiosIn(workload).map((ratio) => {
      const title = WORKLOADS[workload].title + (ratio.who === "nextiter" ? "" : ", fused");
      const [warm, mixed, lone] = [modes.warm, modes.mixed, modes.lone].map(
        (turns) => turns && compare(ratio, turns),
      );
      return { title, warm: mixed?.ratio > warm.ratio ? mixed : warm, lone };
    }),
  );
}
