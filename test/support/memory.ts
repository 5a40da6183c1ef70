import { setImmediate as tick } from "node:timers/promises";
import { output } from "./run.js";
import { onSource } from "./source.js";

/** Makes objects, and tells how many of them something still holds. */
export class Watched {
  private readonly refs: WeakRef<object>[] = [];

  readonly make = (): object => {
    const item = {};
    this.refs.push(new WeakRef(item));
    return item;
  };

  async alive(): Promise<number> {
    await tick();
    gc!();
    return this.refs.filter((ref) => ref.deref()).length;
  }
}

/**
 * Runs `body` in a process of its own, with the library's names in scope. It gives the megabytes that
 * were in use, above the start, at each call of `sample()`.
 */
export function megabytesHeld(body: string, ...flags: string[]): number[] {
  const script = `
    import * as sync from "nextiter";
    import * as async from "nextiter/async";
    Object.assign(globalThis, sync, async);
    function live() {
      gc(); gc();
      const { heapUsed, external } = process.memoryUsage();
      return (heapUsed + external) / 1e6;
    }
    const [before, samples] = [live(), []];
    const sample = () => samples.push(live() - before);
    ${body}
    console.log(JSON.stringify(samples));`;
  return JSON.parse(
    output(process.execPath, [
      ...flags,
      "--expose-gc",
      "--input-type=module",
      "-e",
      onSource(script),
    ]),
  );
}
