import { type Clock, install } from "@sinonjs/fake-timers";

/** Waits on whichever clock is installed. */
export const sleep = (ms: number) =>
  new Promise<void>((resolve) => (ms < Infinity ? setTimeout(resolve, ms) : undefined));

/** Runs `work` to its end on a fake clock that starts at 0. It fails if the work hangs. */
export async function onFakeClock<T>(work: (clock: Clock) => Promise<T>): Promise<T> {
  const clock = install({
    toFake: ["setTimeout", "clearTimeout", "setImmediate", "clearImmediate", "Date", "performance"],
    loopLimit: 100_000,
  });
  try {
    let isSettled = false;
    const working = work(clock).finally(() => (isSettled = true));
    working.catch(() => {});
    await clock.runAllAsync();
    if (!isSettled) throw new Error("it hangs");
    return await working;
  } finally {
    clock.uninstall();
  }
}

/** The items of an iterator, or the name or the value of its error. */
export const outcomeOf = (iter: { collect(): Promise<unknown> }) =>
  iter.collect().catch((error) => error.name ?? error);
