import { WAIT, type Wait } from "../../contract/signals.js";
import { STARVED, type StreamReel } from "../../parse/input/stream-reel.js";
import type { Data } from "../../parse/input/units.js";
import type { AsyncIter } from "../core/iter.js";

/** A run that had fewer units than this in hand is cheap to repeat at every chunk. */
const SMALL = 1024;
/** How long an error waits for the rest of its line, for the excerpt, in milliseconds. */
const EXCERPT_PATIENCE = 20;

/** A run that stopped for lack of input. */
interface Stall<S> {
  readonly work: () => unknown;
  /** When this much input has arrived, what the run had in hand has doubled. */
  readonly doubled: number;
  readonly tookMs: number;
  /** The end of the input searched so far, in which the start of the wanted literal may be. */
  tail: S;
  /** How many of the waiting pieces have been searched. */
  searched: number;
}

/**
 * Runs synchronous parsers on async input: when one runs out, it is run again once more has come.
 *
 * To keep that linear in one long record, a run is put off until it can get further, and then until
 * its input has doubled or the source has been idle about as long as the last run took.
 */
export class Rerunner<S extends Data> {
  private stall: Stall<S> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** How much had arrived when the timer was set, once it has fired. */
  private idleAt = -1;

  constructor(
    private readonly reel: StreamReel<S>,
    private readonly source: AsyncIter<unknown>,
    private readonly wake: () => void,
  ) {}

  /** What `work` gives. It must call the reel's `begin` wherever it can be started again. */
  poll<R>(work: () => R): R | Wait {
    const { reel } = this;
    for (;;) {
      const { stall } = this;
      if (stall?.work === work && !this.gather(stall)) return WAIT;
      // The clock is too slow to read for every record, and a first run says little.
      const began = stall ? performance.now() : 0;
      if (stall) this.stop();
      try {
        return work();
      } catch (error) {
        if (error !== STARVED) throw error;
        const { buffer, end, units, inflow } = reel;
        const tail = units.slice(buffer, Math.max(0, end - (reel.wanted!.literal?.length ?? 0)));
        const inHand = reel.rollBack();
        const doubled = inHand < SMALL ? 0 : inflow.arrived + inHand;
        this.stall = {
          work,
          doubled,
          tail,
          searched: 0,
          tookMs: began && performance.now() - began,
        };
      } finally {
        reel.patient = true;
      }
    }
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = this.stall = this.reel.wanted = undefined;
    this.idleAt = -1;
  }

  /** Reads the source, and says whether it is time for the next run. */
  private gather(stall: Stall<S>): boolean {
    const { reel, source } = this;
    const { inflow } = reel;
    while (!inflow.ending && inflow.arrived < Math.max(reel.limit, reel.wanted!.position)) {
      const useful = this.canGoOn(stall);
      if (useful && inflow.arrived >= stall.doubled) break;
      if (!inflow.receive(() => source.$next(), WAIT)) continue;
      if (useful) return this.idleFor(stall.tookMs);
      if (!reel.wanted!.optional || !this.idleFor(EXCERPT_PATIENCE)) return false;
      reel.patient = false;
      break;
    }
    if (inflow.ending) source.$end();
    return true;
  }

  private canGoOn(stall: Stall<S>): boolean {
    const { inflow, units } = this.reel;
    const wanted = this.reel.wanted!;
    while (wanted.literal !== undefined && stall.searched < inflow.pieces.size) {
      const data = units.join([stall.tail, inflow.pieces.at(stall.searched++)]);
      stall.tail = units.slice(data, Math.max(0, data.length - wanted.literal.length));
      if (units.indexOf(data, wanted.literal, 0) >= 0) wanted.literal = undefined;
    }
    return wanted.literal === undefined && inflow.arrived >= wanted.position;
  }

  /** Whether nothing has arrived for `ms`. If not, it sees to being asked again. */
  private idleFor(ms: number): boolean {
    const { arrived } = this.reel.inflow;
    if (this.idleAt === arrived) return true;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.idleAt = arrived;
      this.wake();
    }, ms);
    return false;
  }
}
