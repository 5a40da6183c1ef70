import type { AsyncProtocol } from "./protocol.js";

/** One call of a concurrent stage's callback. */
export interface Call {
  /** Its place among those that are running, or -1. */
  index: number;
  /** These two are made only if somebody waits for it. */
  settled?: Promise<void>;
  settle?: () => void;
}

/** The callbacks of `mapConcurrent` or `flatMapConcurrent`. The program's cleanups wait for them. */
export class Work<Each extends Call = Call> {
  /** In no order. A `Set` would cost a quick callback a fifth of its time. */
  readonly running: Each[] = [];
  private release!: (time: number) => void;
  /** The time from which the error of an abort no longer waits for the callbacks. */
  readonly released = new Promise<number>((resolve) => (this.release = resolve));
  private abortedBy: AbortSignal | undefined;

  constructor(readonly stage: AsyncProtocol<unknown>) {
    stage.$work = new Set([this]);
    for (const source of stage.$lastingSources()) source?.$closeBehind(this);
  }

  start(call: Each): void {
    call.index = this.running.push(call) - 1;
  }

  finish(call: Each): void {
    const last = this.running.pop()!;
    if (last !== call) this.running[(last.index = call.index)] = last;
    call.index = -1;
    call.settle?.();
  }

  /** A promise of when the callbacks that are running now, or those among `calls`, have settled, if there are any. */
  settled(calls: Each[] = this.running): Promise<unknown> | undefined {
    const running = calls.filter((call) => call.index >= 0);
    if (running.length === 0) return undefined;
    const settling = (call: Call): Promise<void> =>
      (call.settled ??= new Promise((resolve) => (call.settle = resolve)));
    return Promise.all(running.map(settling));
  }

  /** Says that its stage has been interrupted, and so will start no more. */
  stop(): void {
    void Promise.resolve(this.settled()).then(() => this.giveUp());
  }

  /** Lets an error go ahead of the callbacks. The cleanups still wait. */
  giveUp(): void {
    this.release(performance.now());
  }

  /** The first abort waits for the callbacks, and a later one gives up. Signals that abort together count as one. */
  noteAbort(signal: AbortSignal): void {
    if (this.abortedBy === undefined) queueMicrotask(() => (this.abortedBy ??= signal));
    else if (this.abortedBy !== signal) this.giveUp();
  }
}

/** A promise of when the callbacks that are running downstream of `stage` have settled, if there are any. */
export function settledBelow(stage: AsyncProtocol<unknown>): Promise<unknown> | undefined {
  const waits: Promise<unknown>[] = [];
  for (let work = stage.$gate; work; work = work.stage.$gate) {
    const settled = work.settled();
    if (settled) waits.push(settled);
    if (work.stage.$closing?.hasStarted) break;
  }
  return waits.length > 0 ? Promise.all(waits) : undefined;
}
