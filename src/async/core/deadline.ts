import { ignore } from "../../contract/closing.js";

/** A moment at which a wait is given up, such as that of a reader for a cleanup. It calls `expire` then, unless its result is called first. */
export type Deadline = (expire: () => void) => () => void;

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

/** The deadline that an abort of `signal` sets, whether it has come already or comes during the cleanup. */
export function deadlineOf(signal: AbortSignal): Deadline {
  let deadline: Deadline | undefined;
  return (expire) => {
    let cancel = ignore;
    const stopListening = onAbort(signal)(() => {
      deadline ??= deadlineIn(PATIENCE);
      cancel = deadline(expire);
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
): Promise<boolean> {
  const cancels: (() => void)[] = [];
  try {
    return await new Promise((resolve, reject) => {
      for (const deadline of deadlines) cancels.push(deadline(() => resolve(false)));
      promise.then(() => resolve(true), reject);
    });
  } finally {
    for (const cancel of cancels) cancel();
  }
}
