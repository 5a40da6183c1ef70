import { ignore } from "../../contract/closing.js";
import type { Work } from "./work.js";

/**
 * A moment at which a wait is given up, such as that of a reader for a cleanup. It calls `expire` then, unless its result is called
 * first. `work` is that of the pipeline which is being waited for.
 */
export type Deadline = (expire: () => void, work?: ReadonlySet<Work>) => () => void;

/** How long the error of a timeout or an abort waits for the cleanup, in milliseconds. */
export const PATIENCE = 50;

export function deadlineIn(ms: number, from = performance.now()): Deadline {
  return (expire) => {
    const timer = setTimeout(expire, Math.max(0, from + ms - performance.now()));
    return () => clearTimeout(timer);
  };
}

/** The moment at which `signal` is aborted. */
export function onAbort(signal: AbortSignal): Deadline {
  return (expire) => {
    if (signal.aborted) expire();
    else signal.addEventListener("abort", expire);
    return () => signal.removeEventListener("abort", expire);
  };
}

/** A deadline that is not known yet. */
export function deadlineFrom(known: Promise<Deadline>): Deadline {
  return (expire) => {
    let cancel: (() => void) | undefined;
    void known.then((deadline) => (cancel ??= deadline(expire)));
    return () => (cancel ??= ignore)();
  };
}

/** The deadline of a timeout or an abort that comes now. It waits for the callbacks, and then has {@link PATIENCE}. */
export function patience(): Deadline {
  const now = performance.now();
  return (expire, work) => {
    if (work === undefined) return deadlineIn(PATIENCE, now)(expire);
    const released = Promise.all([...work].map((each) => each.released));
    const latest = (times: number[]): number => times.reduce((a, b) => Math.max(a, b), now);
    return deadlineFrom(released.then((times) => deadlineIn(PATIENCE, latest(times))))(expire);
  };
}

/** The deadline that an abort of `signal` sets, whether it has come already or comes during the cleanup. */
export function deadlineOf(signal: AbortSignal, onLateAbort: (work: Work) => void): Deadline {
  let deadline: Deadline | undefined;
  return (expire, work) => {
    const isLate = !signal.aborted;
    let cancel = ignore;
    const stopListening = onAbort(signal)(() => {
      if (isLate) work?.forEach(onLateAbort);
      cancel = (deadline ??= patience())(expire, work);
    });
    return () => {
      stopListening();
      cancel();
    };
  };
}

/** Waits for `promise`, but not past any of `deadlines`, and says whether it was in time. */
export async function waitUntil(
  promise: Promise<unknown>,
  deadlines: Iterable<Deadline> = [],
  work?: ReadonlySet<Work>,
): Promise<boolean> {
  const cancels: (() => void)[] = [];
  try {
    return await new Promise((resolve, reject) => {
      for (const deadline of deadlines) cancels.push(deadline(() => resolve(false), work));
      promise.then(() => resolve(true), reject);
    });
  } finally {
    for (const cancel of cancels) cancel();
  }
}
