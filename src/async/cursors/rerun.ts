import { WAIT, type Wait } from "../../contract/signals.js";
import type { Data } from "../../parse/buffer/medium.js";
import type { SlidingBuffer } from "../../parse/buffer/sliding-buffer.js";
import { STALLED } from "../../parse/buffer/stall.js";
import type { ParserCursor } from "../../parse/cursors/cursor.js";
import { Doubt } from "../../parse/diagnostics/site.js";
import { StallWatch } from "./stall-watch.js";

/** A run that had fewer units than this in hand is cheap to repeat at every chunk. */
const SMALL = 1024;
/** So many runs of one record repeat only a small multiple of its work. */
const FREE_RUNS = 10;
/** After those, a run that took 1 ms is followed by this many without one, unless the input doubles. */
const REST = 4;
/** How long an error waits for the rest of its line, for the excerpt, in milliseconds. */
const EXCERPT_PATIENCE = 20;

/** What runs a parser. It must call the buffer's `beginRun` or `commit` wherever it can be started again. */
export interface Work<R> {
  read(): R;
}

/** A run that has stalled, and been undone. */
interface Postponed {
  readonly work: Work<unknown>;
  readonly watch: StallWatch;
  /** The position of its record, and how many runs that has had. */
  readonly start: number;
  readonly runs: number;
  /** Once the input reaches this position, it is run again without a look at the clock. */
  readonly freeFrom: number;
  /** Otherwise it is run in a pause of the input, no sooner than this time. */
  readonly due: number;
}

/**
 * Runs synchronous parsers on async input: when one stalls, it is run again once it can get further.
 *
 * Usually that is at once. A long record that keeps stalling is put off until its input has doubled,
 * which keeps the work linear, or until the source pauses, because the record may be complete.
 */
export class Rerunner {
  private postponed: Postponed | undefined = undefined;
  /** The answers of runs that have ended, and are kept back until their errors have their excerpts. */
  private readonly withheld = new Map<Work<unknown>, unknown>();
  /** Whether there may be anything in those two. Most runs find nothing, and ask only this. */
  private hasUnfinished = false;
  private readonly buffer: SlidingBuffer<Data>;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  /** How far the input had reached when the timer was set, once that has fired. */
  private quietAt: number | undefined = undefined;

  constructor(
    private readonly cursor: ParserCursor<unknown, unknown>,
    private readonly wake: () => void,
  ) {
    this.buffer = cursor.$buffer as SlidingBuffer<Data>;
  }

  poll<R>(work: Work<R>): R | Wait {
    const { buffer } = this;
    const { canRerun } = buffer;
    for (;;) {
      let previous: Postponed | undefined;
      let began: number | undefined;
      if (this.hasUnfinished) {
        if (this.withheld.size > 0 && !this.gatherExcerpts()) return WAIT;
        if (this.withheld.has(work)) return this.handOver(work);
        previous = this.postponed?.work === work ? this.postponed : undefined;
        if (!this.takeTurn(previous)) return WAIT;
        // The clock is too slow to read for every record.
        if (previous && previous.runs + 1 >= FREE_RUNS) began = performance.now();
      }
      buffer.canRerun = true;
      try {
        const answer = work.read();
        buffer.canRerun = canRerun;
        if (!buffer.hasDrafts && buffer.state === "open") return answer;
        this.withheld.set(work, answer);
        this.hasUnfinished = true;
      } catch (error) {
        buffer.canRerun = canRerun;
        if (error !== STALLED) {
          this.conclude();
          throw error;
        }
        this.postpone(work, previous, began);
      }
    }
  }

  abandon(work: Work<unknown>): void {
    if (this.withheld.delete(work)) this.conclude();
    else if (this.postponed?.work === work) this.reset();
  }

  close(): void {
    this.reset();
    this.buffer.closeSource();
  }

  /** Says whether it is time for a run, which has been `previous`ly postponed or else is new. */
  private takeTurn(previous: Postponed | undefined): boolean {
    if (previous && !this.gather(previous)) return false;
    // Other work that was waiting for the timer has to set its own.
    if (this.timer !== undefined && !previous) this.wake();
    this.reset();
    return true;
  }

  private reset(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.quietAt = undefined;
    this.postponed = undefined;
    this.hasUnfinished = this.withheld.size > 0;
  }

  /** Reads the source for the errors that are drafts, and says whether they are all finished. */
  private gatherExcerpts(): boolean {
    const { buffer } = this;
    while (buffer.hasDrafts) {
      const isOptional = buffer.errors.doubt !== Doubt.Line;
      if (isOptional && !buffer.isPatient) break;
      if (buffer.receive()) continue;
      if (!isOptional || !this.isQuietFor(EXCERPT_PATIENCE)) return false;
      buffer.losePatience();
    }
    this.conclude();
    return true;
  }

  /** Does what a run that has ended has left undone. */
  private conclude(): void {
    const { buffer } = this;
    if (buffer.hasDrafts) buffer.errors.finishAll();
    if (buffer.state === "closed") buffer.closeSource();
    if (this.timer !== undefined) this.wake();
    if (this.postponed === undefined) this.reset();
  }

  private handOver<R>(work: Work<R>): R {
    const answer = this.withheld.get(work) as R;
    this.withheld.delete(work);
    return answer;
  }

  private postpone(work: Work<unknown>, previous?: Postponed, began?: number): void {
    const { buffer } = this;
    const watch = new StallWatch(buffer.rewind(), buffer.pages);
    if (buffer.state === "open") this.cursor.$reopen();
    buffer.undoEffectsOfRun();
    const start = buffer.position;
    const runs = previous?.start === start ? previous.runs + 1 : 1;
    const inHand = buffer.pages.end - start;
    const isFree = inHand < SMALL || runs < FREE_RUNS;
    const now = isFree ? 0 : performance.now();
    const due = now + REST * (now - (began ?? now));
    this.hasUnfinished = true;
    this.postponed = { work, watch, start, runs, freeFrom: isFree ? 0 : start + 2 * inHand, due };
  }

  /** Reads the source, and says whether it is time for the next run. */
  private gather({ watch, freeFrom, due }: Postponed): boolean {
    const { buffer } = this;
    while (buffer.inflow.state === "flowing" && !watch.isFull) {
      const canGoOn = watch.isOver();
      if (canGoOn && buffer.pages.end >= freeFrom) break;
      if (buffer.receive()) continue;
      if (canGoOn) return this.isQuietFor(Math.max(1, due - performance.now()));
      if (!watch.stall.optional || !this.isQuietFor(EXCERPT_PATIENCE)) return false;
      buffer.losePatience();
      break;
    }
    return true;
  }

  /** Whether nothing has arrived for `ms`. If not, it sees to being asked again. */
  private isQuietFor(ms: number): boolean {
    const reached = this.buffer.pages.end;
    if (this.quietAt === reached) return true;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.quietAt = reached;
      this.wake();
    }, ms);
    return false;
  }
}
