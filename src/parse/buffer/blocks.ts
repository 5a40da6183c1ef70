import { bytesOf, joinBytes } from "../../text/bytes.js";
import { invalid } from "../../values/invalid.js";

/** Random-access input is read and kept in blocks of this size. */
export const BLOCK = 2 ** 15;
/** How many blocks are kept for what may come back to them, and the most that are read ahead. */
const SPARE = 32;

interface Block {
  readonly data: Uint8Array;
  /** The latest run that has used it. */
  run: number;
}

/** One stretch of whole blocks that is being read, in as many calls of `readAt` as that takes. */
export class Load {
  readonly data: Uint8Array;
  private filled = 0;

  constructor(
    readonly start: number,
    length: number,
  ) {
    this.data = new Uint8Array(length);
  }

  /** The arguments of the next call. */
  get position(): number {
    return this.start + this.filled;
  }

  get lacking(): number {
    return this.data.length - this.filled;
  }

  /** Takes what `readAt` has given. It is copied, because the source may use its buffer again. */
  add(given: unknown): void {
    const bytes = bytesOf(given)?.subarray(0, this.lacking);
    if (bytes === undefined) {
      const error = invalid(TypeError, "readAt", "its result", "bytes", given);
      if (given instanceof Promise) error.message += "; use bytesAsync, from nextiter/async";
      throw error;
    }
    if (bytes.length === 0) {
      throw new Error(
        `readAt: there is nothing at ${this.position}, so the input is shorter than its size`,
      );
    }
    this.data.set(bytes, this.filled);
    this.filled += bytes.length;
  }
}

/** The blocks that are held. Its positions count from the first byte of the source. */
export class Blocks {
  /** The number of the current run, if what that uses must stay until it ends. */
  run = 0;
  /** By number, oldest first. */
  private readonly held = new Map<number, Block>();
  /** The block after the latest load, and how many that had. A load that goes on from there takes twice as many. */
  private nextBlock = -1;
  private stride = 1;

  constructor(
    private readonly size: number,
    private readonly keepsRuns: boolean,
  ) {}

  /** The bytes between two positions, unless some are not held. Inside one block, they are not a copy. */
  slice(from: number, to: number): Uint8Array | undefined {
    const parts = [];
    let isWhole = true;
    for (let start = from - (from % BLOCK); start < to && from < to; start += BLOCK) {
      const block = this.held.get(start / BLOCK);
      if (block === undefined) isWhole = false;
      else {
        block.run = this.run;
        parts.push(block.data.subarray(Math.max(0, from - start), to - start));
      }
    }
    return !isWhole ? undefined : parts.length === 1 ? parts[0] : joinBytes(parts);
  }

  /** How many bytes the current run keeps. */
  get keptForRun(): number {
    return BLOCK * [...this.held.values()].filter((block) => this.isKept(block)).length;
  }

  /** What to read for the first of the blocks between two positions that is missing, and for those after it. */
  plan(from: number, to: number): Load {
    const { held } = this;
    let first = Math.floor(from / BLOCK);
    while (held.has(first)) first++;
    // A run that is repeated for each load must have few of them, however long it is.
    const longest = Math.max(SPARE, this.keptForRun / BLOCK / 2);
    this.stride = first === this.nextBlock ? Math.min(2 * this.stride, longest) : 1;
    let last = first + 1;
    while (!held.has(last) && (last * BLOCK < to || last - first < this.stride)) last++;
    this.nextBlock = last;
    return new Load(first * BLOCK, Math.min(last * BLOCK, this.size) - first * BLOCK);
  }

  add({ start, data }: Load): void {
    for (let at = 0; at < data.length; at += BLOCK) {
      this.held.set((start + at) / BLOCK, { data: data.subarray(at, at + BLOCK), run: -1 });
    }
  }

  /** Drops the oldest blocks that no run needs. */
  trim(): void {
    const spare = [...this.held].filter(([, block]) => !this.isKept(block));
    for (const [number] of spare.slice(0, -SPARE)) this.held.delete(number);
  }

  private isKept(block: Block): boolean {
    return this.keepsRuns && block.run === this.run;
  }
}
