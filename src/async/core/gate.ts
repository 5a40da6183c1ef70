import { ignore } from "../../contract/closing.js";

/** Holds cleanups back until some work has settled. It opens once a closer is waiting and no work is left. */
export class Gate {
  /** Says that a closer is waiting. */
  request = ignore;
  readonly opened = new Promise<void>((resolve) => (this.request = resolve)).then(async () => {
    while (this.work.size > 0) await Promise.all(this.work);
  });
  private readonly work = new Set<Promise<unknown>>();

  /** Keeps the gate shut during `work`, which must not reject. */
  waitFor(work: Promise<unknown>): void {
    const tracked: Promise<unknown> = work.then(() => this.work.delete(tracked));
    this.work.add(tracked);
  }
}
