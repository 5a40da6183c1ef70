import type { Planner } from "../../parse/buffer/block-store.js";

// How much to read for a block that is missing. An async run starts again after each read, so a long one must
// have few of them. But a few hops in a huge file must read little.

/** A run that reads on in order gets so many times what it has read, and no more than the second figure. */
const GROWTH = 7;
const MOST_GROWTH = 64;
/** A region is read whole after so many misses in it, if it has no more than `SPARSEST` blocks for each. */
const MANY_MISSES = 12;
const SPARSEST = 16;
/** It is also read after so many, once the repeats have cost as much as that would. */
const SOME_MISSES = 4;

/** So many blocks may be read in such regions before that has to pay. The last region may pass that by half as many. */
const FREE_VENTURE = 256;

/** The books of one async run, across its repeats. */
export class BlockPlanner implements Planner {
  /** What the repeats have cost, in blocks, less what has been read ahead for that. */
  private debt = 0;
  /** The blocks that were missed with no sign of reading in order. */
  private readonly misses: number[] = [];

  /** How many have been read in regions that were not dense. */
  private ventured = 0;

  charge(cost: number): void {
    this.debt += cost;
  }

  inOrder(streak: number, most: number): number {
    const count = Math.min(
      Math.max(GROWTH * streak, Math.floor(this.debt)),
      MOST_GROWTH * streak,
      most,
    );
    this.debt = Math.max(0, this.debt - count);
    return count;
  }

  regionAround(
    missed: number,
    most: number,
    used: number,
  ): [first: number, end: number] | undefined {
    const { misses } = this;
    misses.push(missed);
    // It ventures more only while that stays small beside what is needed, or has spared it misses.
    const earned = used / 4 + SPARSEST * Math.max(0, used - misses.length);
    const left = FREE_VENTURE + earned - this.ventured;
    const widest = left < 0 ? 0 : Math.min(this.debt, left + FREE_VENTURE / 2);
    let region: [number, number] | undefined;
    let venture = 0;
    for (let size = 4; size <= most && misses.length >= SOME_MISSES; size *= 2) {
      const first = missed - (missed % size);
      const count = misses.filter((each) => each >= first && each < first + size).length;
      const isDense = count >= MANY_MISSES && size <= count * SPARSEST;
      if (!isDense && (count < SOME_MISSES || size > widest)) continue;
      region = [first, first + size];
      venture = isDense ? 0 : size;
    }
    if (region) this.debt = Math.max(0, this.debt - (region[1] - region[0]));
    this.ventured += venture;
    return region;
  }
}
