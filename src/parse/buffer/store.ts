import { Doubt, type HeldInput } from "../diagnostics/site.js";
import type { Forks } from "./fork.js";
import type { Data, Medium } from "./medium.js";
import type { Supply } from "./page-store.js";
import { Pages } from "./pages.js";

/** Why no more input will come, if not because it has ended. */
export interface Failure {
  readonly error: unknown;
  /** Whether the source threw it, and did not give it as an `Err`. */
  readonly thrown: boolean;
}

/** Whether a store has a stretch of the input, and if not, why. */
export type Stock = "held" | "coming" | "ended" | "failed";

/** Gets the units of one input, and forgets them. It knows nothing of cursors, marks or runs. */
export interface Store<S extends Data> {
  /** Whether its source was stopped before the end of the input. */
  readonly $isPartial?: boolean;
  /** `"pages"` arrive in order, once. `"blocks"` can be read anywhere, and again. */
  readonly kind: "whole" | "pages" | "blocks";
  /** Whether a step must stall for what is `"coming"`, and leave `receive` to whoever runs the parser. */
  readonly isAsync: boolean;
  /** Whether the input was given in one piece, so that `maxLength` does not apply. */
  readonly keepsAll: boolean;
  /** The length of the input, if that is known before it is read. */
  readonly size: number | undefined;
  readonly failure?: Failure | undefined;
  /** For the store of a fork: those that it is one of. */
  readonly forks?: Forks | undefined;
  /** Whether the current run has used as much of it as a run may hold. */
  readonly isFull?: boolean;
  /** For pages: how they are got, and the position before which an error does not wait for its excerpt. */
  readonly supply?: Supply;
  readonly patientFrom?: number;
  /** What an error is made from. */
  readonly held: HeldInput<S>;

  stock(from: number, to: number): Stock;
  /** What is held between two positions. It may share memory with the store. */
  slice(from: number, to: number): S;
  /** Where a window ends that starts at `from` and should reach `goal`: further, if that needs no copy. */
  endOfWindow(from: number, goal: number, limit: number): number;
  /**
   * Takes in one piece of a stretch that is `"coming"`, and says whether the source had it ready. It may
   * first forget what lies before `keptFrom`. What `isForSection` is passed on, so it need not be copied.
   */
  receive(from: number, to: number, keptFrom: number, isForSection: boolean): boolean;
  /** What input that may yet come could change about an error at `position`, and the stretch to get for that. */
  doubtAt(position: number): Doubt;
  excerptAt(position: number): [from: number, to: number];
  /** Says that a run begins, which may be the repeat of one that has stalled. */
  beginRun?(isRepeat: boolean): void;
  /** Closes the source. It may forget what lies past `keptTo`. */
  close(keptTo: number): void;
}

/** A string, or bytes, that a sync cursor was given in one piece. Its window is all of it. */
export class WholeStore<S extends Data> implements Store<S> {
  readonly kind = "whole";
  readonly isAsync = false;
  readonly keepsAll = true;
  private pages: Pages<S> | undefined = undefined;

  constructor(
    private readonly medium: Medium<S>,
    private readonly origin: number,
    readonly data: S,
    readonly size: number,
  ) {}

  /** It is made only for an error or a location. */
  get held(): Pages<S> {
    if (this.pages === undefined) {
      this.pages = new Pages(this.medium, this.origin);
      this.pages.append(this.data);
      if (this.data[0] === "\ufeff") this.pages.startWithMark();
    }
    return this.pages;
  }

  stock(_from: number, to: number): Stock {
    return to <= this.origin + this.size ? "held" : "ended";
  }

  slice(from: number, to: number): S {
    return this.held.slice(from, to);
  }

  endOfWindow(): number {
    return this.origin + this.size;
  }

  receive(): boolean {
    return false;
  }

  doubtAt(): Doubt {
    return Doubt.None;
  }

  excerptAt(position: number): [number, number] {
    return [position, position];
  }

  close(): void {}
}
