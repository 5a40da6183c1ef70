import { deadlineIn } from "./deadline.js";

interface Scheduler {
  setImmediate?(fn: () => void): unknown;
  clearImmediate?(immediate: unknown): void;
}

/**
 * Calls `fn` in the next turn of the event loop, after any I/O that is ready, unless the result is called first.
 * In a browser it is a message, because a hidden tab runs its timers only once a second.
 */
export function nextTurn(fn: () => void): () => void {
  const { setImmediate, clearImmediate } = globalThis as Scheduler;
  if (setImmediate && clearImmediate) {
    const immediate = setImmediate(fn);
    return () => clearImmediate(immediate);
  }
  if (typeof MessageChannel === "undefined") return deadlineIn(0)(fn);
  const { port1, port2 } = new MessageChannel();
  const close = (): void => port1.close();
  (port1 as unknown as { onmessage(): void }).onmessage = () => {
    close();
    fn();
  };
  port2.postMessage(undefined);
  return close;
}
