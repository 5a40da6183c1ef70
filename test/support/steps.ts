import { output } from "./run.js";
import { onSource } from "./source.js";

/**
 * How many times more steps `body` takes with `n` at ten times `size` than at `size`. A step is a call or a branch, as the
 * engine counts them for coverage. It runs in a process of its own, with the library's names in scope.
 */
export function growthOf(size: number, body: string): number {
  const script = `
    import { Session } from "node:inspector/promises";
    const session = new Session();
    session.connect();
    await session.post("Profiler.enable");
    await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
    Object.assign(globalThis, await import("nextiter"));
    async function stepsAt(n) {
      await session.post("Profiler.takePreciseCoverage");
      ${body}
      const { result } = await session.post("Profiler.takePreciseCoverage");
      const ranges = result.flatMap((file) => file.functions).flatMap((each) => each.ranges);
      return ranges.reduce((sum, { count }) => sum + count, 0);
    }
    console.log((await stepsAt(${10 * size})) / (await stepsAt(${size})));`;
  // A call that has been inlined is not counted.
  return Number(
    output(process.execPath, ["--jitless", "--input-type=module", "-e", onSource(script)]),
  );
}
