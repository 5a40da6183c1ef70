import { expect } from "chai";
import { slowly } from "../support/async.js";
import { Probe, type ProbeOptions } from "../support/probe.js";
import { FIVE, type Kit } from "./table.js";

export interface Faults {
  /** Options for the nth source that a row asks for. */
  source?(n: number): ProbeOptions;
  /** Replaces the items of the first source. */
  items?: unknown[];
  /** The callback call, counted from 0, that throws `callbackError`. */
  throwAtCall?: number;
}

/** Whether `error` is anything but the refusal of an iterator that is gone. */
export const isNotGone = (error: unknown) =>
  !/^TypeError: this iterator (has|was) /.test(String(error));

/** A kit that records everything done to the sources and callbacks it hands out. */
export class Rig implements Kit {
  readonly probes: Probe<unknown>[] = [];
  readonly log: unknown[] = [];
  readonly callbackError = new Error("callback failed");
  calls = 0;

  constructor(private readonly faults: Faults = {}) {}

  source(items: unknown[] = FIVE): any {
    const n = this.probes.length;
    const options = { ...this.faults.source?.(n), log: this.log, name: String(n) };
    this.probes.push(new Probe((n === 0 && this.faults.items) || items, options));
    return this.probes[n];
  }

  fn<F extends (...args: any[]) => unknown>(callback: F): F {
    return ((...args) => {
      this.log.push(["call", ...args.map((arg) => (Array.isArray(arg) ? [...arg] : arg))]);
      if (this.calls++ === this.faults.throwAtCall) throw this.callbackError;
      return callback(...args);
    }) as F;
  }

  get pulls(): number {
    return this.probes.reduce((sum, probe) => sum + probe.pulls, 0);
  }

  /** Laws 3 and 4 for every source: closed once, and not pulled after its end. */
  expectAllClosed(): void {
    for (const [n, { closes, latePulls }] of this.probes.entries()) {
      expect({ closes, latePulls }, `source ${n}`).to.eql({ closes: 1, latePulls: 0 });
    }
  }
}

/** A rig whose sources, and callbacks if `slowCallbacks`, answer with promises. */
export class AsyncRig extends Rig {
  constructor(
    faults?: Faults,
    private readonly slowCallbacks = true,
  ) {
    super(faults);
  }

  override source(items?: unknown[]): any {
    return slowly(super.source(items));
  }

  override fn<F extends (...args: any[]) => unknown>(callback: F): F {
    const watched = super.fn(callback);
    return this.slowCallbacks ? ((async (...args) => watched(...args)) as F) : watched;
  }
}
