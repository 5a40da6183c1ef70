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

/** The clock costs a third of a quick item, so it is read only once for this many, while they are quick. */
const STRIDE = 16;

/** Says when a stage has been polled for `ms` without a turn of the event loop, and wakes it after the next. */
export class TurnWatch {
  /** Set from the first look in a turn of the event loop until the next turn. */
  private cancelTurn: (() => void) | undefined;
  private turnBegan = 0;
  private lastLook = 0;

  constructor(
    private readonly stage: { $wake(): void },
    private readonly ms: number,
    /** How many more polls may pass without a look at the clock. */
    private unlooked = 0,
  ) {}

  isOverdue(): boolean {
    return this.unlooked-- <= 0 && this.look();
  }

  stop(): void {
    this.cancelTurn?.();
  }

  private look(): boolean {
    const now = performance.now();
    if (this.cancelTurn === undefined) {
      this.turnBegan = this.lastLook = now;
      this.cancelTurn = nextTurn(() => {
        this.cancelTurn = undefined;
        this.unlooked = 0;
        this.stage.$wake();
      });
      return false;
    }
    if (now - this.turnBegan >= this.ms) return true;
    const isQuick = (now - this.lastLook) * STRIDE * STRIDE < this.ms;
    this.unlooked = isQuick ? STRIDE - 1 : 0;
    this.lastLook = now;
    return false;
  }
}
