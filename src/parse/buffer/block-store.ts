import { ignore, quietly } from "../../contract/closing.js";
import { joinBytes, NO_BYTES } from "../../text/bytes.js";
import { rowOf } from "../diagnostics/byte-site.js";
import { Doubt, type HeldInput } from "../diagnostics/site.js";
import { type Block, Blocks, keepNewest, type Load } from "./blocks.js";
import type { Forks } from "./fork.js";
import type { Failure, Stock, Store } from "./store.js";

/** The most bytes that are read ahead, except for an async run that has been repeated. */
const STRIDE = 2 ** 20;

/** What a repeat costs, in bytes that could be read in that time: for each window, and for each byte that it goes through. */
const COST_OF_WINDOW = 512;
const COST_OF_BYTE = 4;

/** Says how far to read ahead for one async run, across its repeats. All figures are in blocks. */
export interface Planner {
  /** Notes the cost of a repeat. */
  charge(cost: number): void;
  /** How many to read after a `streak` of them. */
  inOrder(streak: number, most: number): number;
  /** The widest aligned region around a `missed` block that is worth reading whole, if there is one. The run has `used` so many. */
  regionAround(
    missed: number,
    most: number,
    used: number,
  ): [first: number, end: number] | undefined;
}

/** One cursor's stretch of a random-access source. It holds the blocks that its run uses, and those that it has read ahead. */
export class BlockStore implements Store<Uint8Array> {
  readonly kind = "blocks";
  readonly isAsync: boolean;
  readonly size: number;
  readonly held: HeldInput<Uint8Array>;
  /** Called when a read that it was waiting for has ended. */
  wake = ignore;
  /** Given by whoever repeats its runs. */
  plan: (() => Planner) | undefined = undefined;
  /** The blocks of an async run, which may be repeated, or else of the current step. */
  private readonly used = new Map<number, Block>();
  /** The latest blocks that were read for this cursor, which no other can push out. */
  private readonly fetched = new Map<number, Block>();
  /** The most blocks that an async run may use. */
  private readonly room: number;
  private load: Load | undefined = undefined;
  /** Set once the current run has waited for a read. */
  private readAhead: Planner | undefined = undefined;
  /** What the run has cost since it was last started, in bytes, and the end of its latest slice. */
  private cost = 0;
  private reached = -1;
  private failedRead: Failure | undefined = undefined;
  private isClosed = false;

  constructor(
    readonly blocks: Blocks,
    private readonly start: number,
    private readonly end: number,
    maxLength: number,
    readonly keepsAll = false,
    readonly forks?: Forks,
  ) {
    this.isAsync = blocks.isAsync;
    this.size = end - start;
    this.held = { origin: start, start, end, slice: (from, to) => this.slice(from, to) };
    this.room = Math.ceil(maxLength / blocks.blockSize) + blocks.spare / 2;
  }

  get failure(): Failure | undefined {
    return this.failedRead ?? this.forks?.failure;
  }

  /** Whether the run has used as many blocks as it may. */
  get isFull(): boolean {
    return this.used.size >= this.room;
  }

  stock(from: number, to: number): Stock {
    if (this.forks?.failure) return "failed";
    if (this.firstMissing(from, to) === undefined) return to <= this.end ? "held" : "ended";
    return this.failure ? "failed" : this.isClosed ? "ended" : "coming";
  }

  slice(from: number, to: number): Uint8Array {
    const { origin, blockSize } = this.blocks;
    const stop = Math.min(to, this.end);
    if (from >= stop) return NO_BYTES;
    this.cost += from === this.reached ? COST_OF_BYTE * (stop - from) : COST_OF_WINDOW;
    this.reached = stop;
    const parts = [];
    for (let number = this.numberAt(from); number <= this.numberAt(stop - 1); number++) {
      const block = this.use(number);
      if (block === undefined) return NO_BYTES;
      const start = origin + number * blockSize;
      parts.push(block.data.subarray(Math.max(0, from - start), stop - start));
    }
    return parts.length === 1 ? parts[0] : joinBytes(parts);
  }

  endOfWindow(from: number, goal: number, limit: number): number {
    const { origin, blockSize } = this.blocks;
    const blockEnd = origin + (this.numberAt(from) + 1) * blockSize;
    return goal <= from ? from : Math.min(Math.max(goal, blockEnd), this.end, limit);
  }

  receive(from: number, to: number, keptFrom: number, isForSection: boolean): boolean {
    const { blocks, used, fetched } = this;
    if (this.load === undefined) {
      if (!this.isAsync) this.keepOnly(this.numberAt(keptFrom), this.numberAt(to));
      const missing = this.firstMissing(from, to)!;
      // A fork is often one member of an archive, and each read of it a round trip.
      const wantsAll = isForSection && this.forks !== undefined && this.end - from <= STRIDE;
      const needed = this.numberAt((wantsAll ? this.end : Math.min(to, this.end)) - 1) + 1;
      this.load = blocks.loadOf(missing) ?? this.startLoad(missing, needed);
    }
    const { first, outcome, waiters, blocks: loaded } = this.load;
    if (outcome === undefined) {
      waiters.add(this.wake);
      return false;
    }
    this.load = undefined;
    if (outcome === "done") {
      keepNewest(
        fetched,
        this.readAhead ? Math.max(0, this.room - used.size - loaded.length) : blocks.spare,
      );
      loaded.forEach((block, i) => fetched.set(first + i, block));
    } else if (this.firstMissing(from, to) !== undefined) this.fail(outcome);
    return true;
  }

  doubtAt(position: number): Doubt {
    const isComing = position >= this.start && this.stock(...this.excerptAt(position)) === "coming";
    return isComing ? Doubt.Found : Doubt.None;
  }

  excerptAt(position: number): [number, number] {
    return rowOf(position, this.start);
  }

  beginRun(isRepeat: boolean): void {
    if (isRepeat) {
      this.readAhead ??= this.plan!();
      this.readAhead.charge(this.cost / this.blocks.blockSize);
    } else if (this.isAsync) {
      if (this.readAhead) keepNewest(this.fetched, this.blocks.spare);
      this.readAhead = undefined;
      if (this.used.size > 2) this.used.clear();
    }
    this.cost = 0;
  }

  close(position: number): void {
    this.isClosed = true;
    keepNewest(this.fetched, 0);
    this.keepOnly(this.numberAt(position) - 1, this.numberAt(position));
    if (this.load) this.blocks.leave(this.load, this.wake);
    this.load = undefined;
    if (!this.forks) this.blocks.close();
  }

  private fail(failure: Failure): void {
    this.failedRead = failure;
    if (!this.isAsync && !this.blocks.isShared) quietly(() => this.blocks.close());
  }

  private numberAt(position: number): number {
    return Math.floor((position - this.blocks.origin) / this.blocks.blockSize);
  }

  private find(number: number): Block | undefined {
    return this.used.get(number) ?? this.fetched.get(number) ?? this.blocks.cached.get(number);
  }

  /** A block that is there. It then stays for as long as the run or the step may need it. */
  private use(number: number): Block | undefined {
    let block = this.used.get(number);
    if (block !== undefined) return block;
    block = this.find(number);
    if (block === undefined) return undefined;
    block.isUsed = true;
    this.used.set(number, block);
    this.blocks.keep(number, block);
    return block;
  }

  private firstMissing(from: number, to: number): number | undefined {
    const stop = Math.min(to, this.end);
    for (
      let number = this.numberAt(from);
      from < stop && number <= this.numberAt(stop - 1);
      number++
    ) {
      if (this.use(number) === undefined) return number;
    }
  }

  private keepOnly(first: number, last: number): void {
    for (const number of this.used.keys())
      if (number < first || number > last) this.used.delete(number);
  }

  /** Reads the block that is `missing`, those after it up to `needed`, and what is likely to be needed next. */
  private startLoad(missing: number, needed: number): Load {
    const { blocks, readAhead } = this;
    const isAbsent = (number: number): boolean => !this.find(number) && !blocks.loadOf(number);
    const streakOf = (block: Block | undefined): number => (block?.isUsed ? block.streak : 0);
    const before = streakOf(this.find(missing - 1));
    const streak = before || streakOf(this.find(needed));
    const lowest = this.numberAt(this.start);
    const highest = this.numberAt(this.end - 1) + 1;
    const most = Math.max(
      1,
      readAhead
        ? this.room - this.used.size
        : Math.min(STRIDE / blocks.blockSize, blocks.spare / 2),
    );

    const region = streak <= 2 ? readAhead?.regionAround(missing, most, this.used.size) : undefined;
    let first = missing;
    let end = missing + 1;
    if (region) {
      // One read, though it covers some blocks that are there.
      first = Math.max(region[0], lowest);
      end = Math.min(region[1], highest);
      while (!isAbsent(first)) first++;
      while (!isAbsent(end - 1)) end--;
    } else {
      const count = readAhead?.inOrder(streak, most) ?? Math.min(streak, most);
      while (
        end < highest &&
        (end < needed || (before > 0 && end - first < count)) &&
        isAbsent(end)
      )
        end++;
      while (before === 0 && first > lowest && end - first < count && isAbsent(first - 1)) first--;
    }
    return blocks.load(first, end - first, (region ? 0 : streak) + (region ? 1 : end - first));
  }
}
