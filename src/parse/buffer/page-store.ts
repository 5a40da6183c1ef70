import { quietly } from "../../contract/closing.js";
import type { Fated } from "../../contract/fate.js";
import { type End, END, WAIT } from "../../contract/signals.js";
import { Doubt } from "../diagnostics/site.js";
import type { Intake } from "./intake.js";
import type { Data, Medium } from "./medium.js";
import { Pages } from "./pages.js";
import type { Failure, Stock, Store } from "./store.js";

/** Where chunks come from. A sync `Iter` is one. */
export interface ChunkSource {
  /** The next chunk, `END` or `WAIT`. */
  $next(reader: Fated): unknown;
  $close(): unknown;
  $startsFile?(): boolean;
}

/** How a {@link PageStore} gets its input. */
export interface Supply {
  readonly source: ChunkSource;
  readonly isAsync: boolean;
  /** Whether nothing is forgotten and there is no limit, because the input was given in one piece. */
  readonly keepsAll: boolean;
  /** Its length in bytes, if it was. */
  readonly size?: number;
  /** Whether the source is done with a chunk that it has given, so that a section need not copy it. */
  readonly partsWithChunks?: boolean;
  /** What `TOO_LONG` tells the user to do, if there is more to say than usual. */
  readonly adviceOnLength?: string;
}

/** How much more than it must a window takes when it has to join pages. */
const BRIDGE = 256;

/** Input that comes in chunks, which are held as pages. Most of it is never copied again. */
export class PageStore<S extends Data> implements Store<S> {
  readonly kind = "pages";
  readonly isAsync: boolean;
  readonly keepsAll: boolean;
  readonly size: number | undefined;
  readonly held: Pages<S>;
  state: "flowing" | "ended" | "failed" | "closed" = "flowing";
  failure: Failure | undefined = undefined;
  /** An error does not wait for the rest of its excerpt before the input has reached this position. */
  patientFrom = 0;
  /** Whether the source was stopped, so that what is held may end in the middle of anything. */
  $isPartial = false;
  private isReceiving = false;

  constructor(
    private readonly medium: Medium<S>,
    origin: number,
    readonly intake: Intake<S>,
    readonly supply: Supply,
  ) {
    this.isAsync = supply.isAsync;
    this.keepsAll = supply.keepsAll;
    this.size = supply.size;
    this.held = new Pages(medium, origin);
  }

  get $closed(): boolean {
    return this.state === "closed";
  }

  stock(_from: number, to: number): Stock {
    if (to <= this.held.end) return "held";
    return this.state === "flowing" ? "coming" : this.state === "failed" ? "failed" : "ended";
  }

  slice(from: number, to: number): S {
    return this.held.slice(from, to);
  }

  endOfWindow(from: number, goal: number, limit: number): number {
    const { held } = this;
    const { start, data } = held.pageAt(from);
    const pageEnd = start + data.length;
    const to = Math.min(goal <= pageEnd ? pageEnd : goal + BRIDGE, held.end, limit);
    return to < held.end && held.splits(to) ? to + 1 : to;
  }

  receive(_from: number, _to: number, keptFrom: number, isForSection: boolean): boolean {
    if (this.isReceiving) throw new TypeError("a cursor cannot be read from inside its own source");
    const { intake, held, supply } = this;
    if (!this.keepsAll) held.forgetBefore(keptFrom);
    this.isReceiving = true;
    try {
      const chunk = supply.source.$next(this);
      if (chunk === WAIT) return false;
      const keeps = isForSection && supply.partsWithChunks === true;
      const isStopped = chunk === END && this.$isPartial;
      if (this.state === "flowing") this.endWith(isStopped ? END : intake.take(chunk, held, keeps));
    } catch (error) {
      if (this.state === "flowing") this.endWith(intake.finish({ error, thrown: true }, held));
    } finally {
      this.isReceiving = false;
    }
    return true;
  }

  /** Gives up `chunk` if it is the page at `position` with all its memory, and keeps only a copy of its `tail`. */
  giveAway(chunk: S, position: number, count: number, tail: number): boolean {
    const isSeparate =
      this.supply.partsWithChunks && count === (chunk as Uint8Array).buffer?.byteLength;
    const page = isSeparate ? this.held.pageAt(position) : undefined;
    if (page?.start !== position || page.data.length !== count) return false;
    this.held.keepOnlyTail(position + count, tail);
    return true;
  }

  doubtAt(position: number): Doubt {
    return this.state === "flowing" ? this.medium.doubt(this.held, position) : Doubt.None;
  }

  excerptAt(): [number, number] {
    return [this.held.end, this.held.end + 1];
  }

  close(keptTo: number): void {
    if (!this.keepsAll) this.held.forgetAfter(keptTo);
    this.state = "closed";
    this.supply.source.$close();
  }

  private endWith(ending: Failure | End | undefined): void {
    if (ending === undefined) return;
    this.state = ending === END ? "ended" : "failed";
    if (ending !== END) this.failure = ending;
    // An async source may be a socket, on which the failure has yet to be answered.
    if (!this.isAsync) quietly(() => this.supply.source.$close());
  }
}
