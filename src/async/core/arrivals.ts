import { Queue } from "../../collections/queue.js";
import { WAIT, type Wait } from "../../contract/signals.js";
import { closeTogether } from "./close.js";
import type { AsyncProtocol } from "./protocol.js";
import { ReadAhead } from "./read-ahead.js";

/** Reads several sources at once for `host`, each one item ahead, and gives their items as they arrive. */
export class Arrivals<T> {
  /** What has arrived, oldest first, each with the way to read on from its source. */
  private readonly arrived = new Queue<[item: T, readOn: () => void]>();
  /** The sources that have not ended well. Each has a task of its own, so an arrival costs O(1). */
  private readonly inputs = new Map<AsyncProtocol<T>, ReadAhead<T>>();
  private thrown: [error: unknown] | undefined;

  constructor(
    private readonly host: AsyncProtocol<unknown>,
    /** Called at the failure of a source, before the others are closed. */
    private readonly onFailure?: (source: AsyncProtocol<T>) => void,
    /** Whether a source is read on after a failure. If it then fails too, its error takes over. */
    private readonly spares: (source: AsyncProtocol<T>) => boolean = () => false,
  ) {}

  get unfinished(): number {
    return this.inputs.size;
  }

  get sources(): AsyncProtocol<T>[] {
    return [...this.inputs.keys()];
  }

  get hasFailed(): boolean {
    return this.thrown !== undefined;
  }

  /** Adds a source, which is read once the result is told to `fill`. */
  follow(source: AsyncProtocol<T>, onEnd?: () => void): ReadAhead<T> {
    let holding = false;
    const readOn = (): void => {
      holding = false;
      input.fill();
    };
    const input = new ReadAhead(this.host, source, {
      awaitsCleanup: true,
      hasRoom: () => !holding && (!this.thrown || this.spares(source)),
      put: (item) => {
        holding = true;
        this.arrived.push([item, readOn]);
      },
      ended: (thrown) => {
        if (thrown) this.onFailure?.(source);
        if (thrown) return this.fail(thrown[0]);
        this.inputs.delete(source);
        onEnd?.();
      },
    });
    this.inputs.set(source, input);
    return input;
  }

  /** The oldest item. After those that arrived before a failure, it throws that. */
  take(): T | Wait {
    if (this.arrived.size === 0) {
      if (this.thrown && !this.sources.some(this.spares)) throw this.thrown[0];
      return WAIT;
    }
    const [item, readOn] = this.arrived.shift();
    // In a later microtask, or a source that is always ready would starve those that wait.
    void Promise.resolve().then(readOn);
    return item;
  }

  fail(error: unknown): void {
    this.thrown = [error];
    for (const source of this.sources) if (!this.spares(source)) source.$startClosing();
  }

  $close(): Promise<void> {
    this.arrived.clear();
    return closeTogether([...this.inputs.values()]);
  }
}
