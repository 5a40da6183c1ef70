// Times every contestant in processes of its own, and makes ratios of the times.
import { PARSING, WORKLOADS } from "./workloads.mjs";

const ascending = (values) => [...values].sort((a, b) => a - b);
const median = (values) => ascending(values)[values.length >> 1];

/**
 * A busy machine only ever slows a process, so the quicker ones are the truer. The second quickest is
 * moved by neither one slow process nor one lucky one.
 */
export const typical = (times) => ascending(times)[times.length > 2 ? 1 : 0];

/** After these rounds, a peer is dropped once it is this far behind the best of its group. */
const OPEN_ROUNDS = 2;
const OUT_OF_REACH = 1.6;

/** The contestants of a workload that can still decide one of its ratios. */
function contenders(workload, times, available) {
  const best = (name) => Math.min(...(times[name] ?? [0]));
  const names = WORKLOADS[workload].ratios.flatMap(({ who = "nextiter", against }) => {
    const peers = against.filter(available);
    const lead = Math.min(...peers.map(best));
    return [who, ...peers.filter((name) => best(name) <= OUT_OF_REACH * lead)];
  });
  return [...new Set(names)];
}

/**
 * Milliseconds by workload, mode and contestant, one for each process. Each round goes through all the
 * workloads, so that a slow spell of the machine is spread over them.
 */
export function measure({ workloads, modes, rounds, available, time }) {
  const results = {};
  const checksums = {};
  for (let round = 0; round < rounds; round++) {
    console.error(`round ${round + 1} of ${rounds}`);
    for (const workload of workloads) {
      // The parsing rows have their own second warm-up.
      for (const mode of modes.filter((each) => each !== "mixed" || !(workload in PARSING))) {
        const times = ((results[workload] ??= {})[mode] ??= {});
        for (const name of contenders(workload, round < OPEN_ROUNDS ? {} : times, available)) {
          const { times: runs, checksum } = time(name, workload, mode);
          if (checksum !== (checksums[workload] ??= checksum)) {
            throw new Error(`${workload}: ${name} gave ${checksum}, not ${checksums[workload]}`);
          }
          (times[name] ??= []).push(median(runs));
        }
      }
    }
  }
  return results;
}

/** For each comparison: its title, and the fastest of its peers and the ratio to that: lone, and in the worse warm-up. */
export function ratiosOf(results) {
  return Object.entries(results).flatMap(([workload, modes]) =>
    WORKLOADS[workload].ratios.map(({ who = "nextiter", against }) => {
      const inMode = ([mode, times]) => {
        const [peer] = against
          .filter((name) => name in times)
          .sort((a, b) => typical(times[a]) - typical(times[b]));
        const ms = typical(times[who]);
        return [mode, { peer, ms, ratio: ms / typical(times[peer]) }];
      };
      const title = WORKLOADS[workload].title + (who === "nextiter" ? "" : ", fused");
      const { warm, mixed, lone } = Object.fromEntries(Object.entries(modes).map(inMode));
      return { title, warm: mixed?.ratio > warm.ratio ? mixed : warm, lone };
    }),
  );
}
