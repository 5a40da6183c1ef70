import { type Wait, WAIT } from "../../contract/signals.js";
import { Drafts } from "../../parse/buffer/drafts.js";
import type { InputBuffer } from "../../parse/buffer/input-buffer.js";
import type { Data } from "../../parse/buffer/medium.js";
import { STALLED } from "../../parse/buffer/stall.js";

/** What runs a parser. It must call the buffer's `beginRun` or `commit` wherever it can be started again. */
export interface Work<R> {
  read(): R;
  /** Whether its next run is sure to start by looking at the unit at the cursor. */
  readonly looksFirst?: boolean;
}

/** Gets input into a buffer between runs. When it says that it cannot yet, it sees to being asked again. */
export interface Fetcher {
  /** Notes that `work` has stalled, and been undone. */
  postpone(work: Work<unknown>): void;
  /** Reads for `work`, and says whether it is time to run it. */
  isDue(work: Work<unknown>): boolean;
  /** Reads for the errors that are drafts, and says whether no more can be done for them. */
  gatherExcerpts(drafts: Drafts): boolean;
  /** Stops any timer. With `work`, it leaves one that other work is waiting for. */
  stop(work?: Work<unknown>): void;
}

/** Runs synchronous parsers on async input: when one stalls, it is run again once it can get further. */
export class Rerunner {
  /** The answers of runs that have ended, and are kept back until their errors have their excerpts. */
  private readonly withheld = new Map<Work<unknown>, unknown>();
  /** Whether the latest of those has yet to get them. */
  private isFinishing = false;
  /** Whether there may be such an answer, or a run that has stalled. Most runs ask only this. */
  hasUnfinished = false;
  private readonly drafts: Drafts;

  constructor(
    private readonly buffer: InputBuffer<Data>,
    private readonly fetcher: Fetcher,
    private readonly wake: () => void,
  ) {
    this.drafts = new Drafts(buffer);
    buffer.drafts = this.drafts;
  }

  poll<R>(work: Work<R>): R | Wait {
    const { buffer } = this;
    const { runs } = buffer;
    const { isRepeatable } = runs;
    for (;;) {
      if (this.hasUnfinished) {
        if (this.isFinishing && !this.finishErrors()) return WAIT;
        if (this.withheld.has(work)) return this.handOver(work);
        if (!this.fetcher.isDue(work)) return WAIT;
        this.hasUnfinished = this.withheld.size > 0;
      }
      if (buffer.offset >= buffer.end && work.looksFirst && !this.fetchFirstUnit()) return WAIT;
      runs.isRepeatable = true;
      try {
        const answer = work.read();
        runs.isRepeatable = isRepeatable;
        if (this.drafts.isEmpty && !buffer.isClosed && !runs.postponed) return answer;
        this.withheld.set(work, answer);
        this.isFinishing = true;
        this.hasUnfinished = true;
      } catch (error) {
        runs.isRepeatable = isRepeatable;
        if (error !== STALLED) {
          this.conclude();
          throw error;
        }
        this.postpone(work);
      }
    }
  }

  abandon(work: Work<unknown>): void {
    if (this.withheld.delete(work)) {
      this.conclude();
      this.wake();
    }
    if (this.hasUnfinished && !this.isFinishing) this.fetcher.stop(work);
  }

  close(): void {
    this.fetcher.stop();
    this.buffer.closeSource();
  }

  /** Spares a run that would stall at once, as on live traffic each would. It says whether the run can start. */
  private fetchFirstUnit(): boolean {
    const { buffer } = this;
    const { store, position } = buffer;
    if (store.kind !== "pages" || buffer.state !== "open" || buffer.isInParser) return true;
    while (store.stock(position, position + 1) === "coming") {
      buffer.commit();
      if (!buffer.receive(position, position + 1)) return false;
    }
    return true;
  }

  private finishErrors(): boolean {
    if (!this.fetcher.gatherExcerpts(this.drafts)) return false;
    this.conclude();
    // Whoever is waiting for the answers may not be who has asked.
    this.wake();
    return true;
  }

  /** Does what a run that has ended has left undone. */
  private conclude(): void {
    const { buffer } = this;
    this.isFinishing = false;
    this.drafts.finishAll();
    if (buffer.isClosed) buffer.closeSource();
    const { postponed = [] } = buffer.runs;
    buffer.runs.postponed = undefined;
    for (const effect of postponed) effect();
  }

  private handOver<R>(work: Work<R>): R {
    const answer = this.withheld.get(work) as R;
    this.withheld.delete(work);
    this.fetcher.stop(work);
    return answer;
  }

  private postpone(work: Work<unknown>): void {
    this.buffer.rewind();
    this.fetcher.postpone(work);
    this.hasUnfinished = true;
  }
}
