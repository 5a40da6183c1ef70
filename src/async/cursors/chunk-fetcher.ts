import type { Drafts } from "../../parse/buffer/drafts.js";
import { InputBuffer } from "../../parse/buffer/input-buffer.js";
import type { Data } from "../../parse/buffer/medium.js";
import { PageStore } from "../../parse/buffer/page-store.js";
import { Doubt } from "../../parse/diagnostics/site.js";
import type { Fetcher, Work } from "./rerun.js";
import { StallWatch } from "./stall-watch.js";

/** A run that had fewer units than this in hand is cheap to repeat at every chunk. */
const SMALL = 1024;
/** That is unless it makes many errors, each of which takes as long as this many units. */
const UNITS_PER_ERROR = 256;
/** The first few runs of a record are cheap too, until they have had so many units between them. */
const FREE_RUNS = 10;
const FREE_UNITS = 2 ** 17;
/** In place of `SMALL` where each unit is an item, and so may come alone. */
const FEW_ITEMS = 64;
/** After those, a record is run again when its input has grown so many times. */
const GROWTH = 3;
/** Past `FREE_UNITS`, any pause of the input brings a run too, until the runs have read the record so many times. */
const FREE_PASSES = 4;
/** Otherwise, a pause must be so many times as long as the last run. */
const REST = 4;
/** How long an error waits for the rest of its line, for the excerpt, in milliseconds. */
const EXCERPT_PATIENCE = 20;

/** When a run that has just stalled may be repeated. One that was not timed needs no rest. */
function endOfRest(began: number | undefined): number {
  const now = performance.now();
  return began === undefined ? now : now + REST * (now - began);
}

/** A run that has stalled, and been undone. */
interface Postponed {
  readonly work: Work<unknown>;
  readonly watch: StallWatch;
  /** The position of its record, how many runs that has had, and what those have cost in units. */
  readonly start: number;
  readonly runs: number;
  readonly spent: number;
  readonly errorsMade: number;
  /** Once the input reaches this position, it is run again without a look at the clock. */
  readonly freeFrom: number;
  /** Otherwise it is run in a pause of the input, no sooner than this time. */
  readonly due: number;
}

/**
 * Gets chunks for a buffer until a stalled run can get further.
 *
 * Usually it is then run at once. A long record that keeps stalling is put off until its input has tripled,
 * which keeps the work linear, or until the source pauses, because the record may be complete.
 */
export class ChunkFetcher implements Fetcher {
  private postponed: Postponed | undefined = undefined;
  /** The latest run that was a repeat, and when that began, if it was timed. */
  private repeated: Postponed | undefined = undefined;
  private began: number | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  /** How far the input had reached when the timer was set, once that has fired. */
  private quietAt: number | undefined = undefined;

  constructor(
    private readonly buffer: InputBuffer<Data>,
    private readonly store: PageStore<Data>,
    private readonly wake: () => void,
  ) {}

  postpone(work: Work<unknown>): void {
    const { buffer, repeated, began } = this;
    const watch = new StallWatch(buffer.awaited!, buffer.pages);
    const start = buffer.position;
    const earlier = repeated?.work === work && repeated.start === start ? repeated : undefined;
    const inHand = buffer.pages.end - start;
    const runs = (earlier?.runs ?? 0) + 1;
    const { errorsMade } = buffer.errors;
    const cost = inHand + UNITS_PER_ERROR * (errorsMade - (earlier?.errorsMade ?? errorsMade));
    const spent = (earlier?.spent ?? 0) + cost;
    const isSmall = inHand < (buffer.medium.isOfItems ? FEW_ITEMS : SMALL) && spent < SMALL * SMALL;
    const isFree = isSmall || (runs < FREE_RUNS && spent - cost < FREE_UNITS);
    const needsNoRest = isFree || (inHand >= FREE_UNITS && spent <= FREE_PASSES * inHand);
    const due = needsNoRest ? 0 : endOfRest(began);
    const freeFrom = isFree ? 0 : start + GROWTH * inHand;
    this.postponed = { work, watch, start, runs, spent, errorsMade, freeFrom, due };
  }

  isDue(work: Work<unknown>): boolean {
    const previous = this.postponed?.work === work ? this.postponed : undefined;
    if (previous && !this.gather(previous)) return false;
    // Other work that was waiting for the timer has to set its own.
    if (this.timer !== undefined && !previous) this.wake();
    this.stop();
    this.repeated = previous;
    // The clock is too slow to read for every record.
    this.began = previous && previous.spent >= SMALL ? performance.now() : undefined;
    return true;
  }

  gatherExcerpts(drafts: Drafts): boolean {
    const { buffer } = this;
    while (!drafts.isEmpty) {
      const isOptional = drafts.doubt !== Doubt.Line;
      if (isOptional && buffer.pages.end < this.store.patientFrom) break;
      if (this.receive()) continue;
      if (!isOptional || !this.isQuietFor(EXCERPT_PATIENCE)) return false;
      this.losePatience();
    }
    return true;
  }

  stop(work?: Work<unknown>): void {
    if (work !== undefined && this.postponed !== undefined && this.postponed.work !== work) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.quietAt = undefined;
    this.postponed = undefined;
  }

  /** Reads the source, and says whether it is time for the next run. */
  private gather({ watch, freeFrom, due }: Postponed): boolean {
    const { buffer } = this;
    while (this.store.state === "flowing" && !watch.isFull) {
      const canGoOn = watch.isOver();
      if (canGoOn && buffer.pages.end >= freeFrom) break;
      if (this.receive()) continue;
      if (canGoOn) return this.isQuietFor(Math.max(1, due - performance.now()));
      if (!watch.stall.optional || !this.isQuietFor(EXCERPT_PATIENCE)) return false;
      this.losePatience();
      break;
    }
    return true;
  }

  private receive(): boolean {
    const { end } = this.store.held;
    return this.buffer.receive(end, end + 1);
  }

  /** Lets errors make do with the excerpt that they can have, until more input comes. */
  private losePatience(): void {
    this.store.patientFrom = this.store.held.end + 1;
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
