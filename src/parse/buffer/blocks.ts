import { hasMethod } from "../../contract/foreign.js";
import { isThenable } from "../../contract/thenable.js";
import { type Binary, bytesOf } from "../../text/bytes.js";
import { invalid } from "../../values/invalid.js";
import type { Failure } from "./store.js";

/** Bytes that can be read at any position, such as those of a file. A cursor over them closes them. */
export interface RandomAccess {
  /** How many bytes there are. */
  readonly size: number;
  /** The `length` bytes at `position`, or the first few of them. It is never asked for any past `size`. */
  readAt(position: number, length: number): Binary;
  /** Lets go of what it holds. */
  close?(): unknown;
}

export const isRandomAccess = (input: unknown): input is RandomAccess => hasMethod(input, "readAt");

export interface Block {
  readonly data: Uint8Array;
  /** How many blocks in a row have been read, in either direction, up to the end of this one's load. */
  readonly streak: number;
  isUsed: boolean;
}

/** A stretch of whole blocks, from number `first`, that is read in as many calls of `readAt` as that takes. */
export interface Load {
  readonly first: number;
  readonly count: number;
  readonly streak: number;
  readonly blocks: Block[];
  /** How many bytes have come. */
  filled: number;
  outcome: "done" | Failure | undefined;
  readonly waiters: Set<() => void>;
  /** Only an async one can be called off. This is an `AbortController`, a type that users of the root entry may lack. */
  readonly controller: { readonly signal: unknown; abort(): void } | undefined;
}

/** How many blocks are kept for whatever may come back to them. With large blocks it is fewer. */
const CACHED = 64;
const CACHED_BYTES = 2 ** 23;

/** Drops the entries of `map` that were added first, until it has no more than `most`. */
export function keepNewest(map: Map<number, Block>, most: number): void {
  for (const number of map.keys()) {
    if (map.size <= most) return;
    map.delete(number);
  }
}

/** A random-access source, in blocks: the latest that were used, and the reads that are under way. */
export class Blocks {
  readonly size: number;
  /** How many it keeps. */
  readonly spare: number;
  readonly cached = new Map<number, Block>();
  /** Whether a fork has been made, so that one cursor's failure must not close the source. */
  isShared = false;
  isClosed = false;
  private readonly loads = new Set<Load>();

  constructor(
    private readonly source: {
      size: number;
      readAt(position: number, length: number, signal?: unknown): unknown;
      close?(): unknown;
    },
    /** The position of the first byte. */
    readonly origin: number,
    readonly blockSize: number,
    readonly isAsync: boolean,
  ) {
    this.size = source.size;
    this.spare = Math.max(4, Math.min(CACHED, Math.floor(CACHED_BYTES / blockSize)));
  }

  /** Puts a block last in line to be dropped. */
  keep(number: number, block: Block): void {
    this.cached.delete(number);
    this.cached.set(number, block);
    if (this.cached.size > this.spare) keepNewest(this.cached, this.spare);
  }

  loadOf(number: number): Load | undefined {
    for (const load of this.loads)
      if (number >= load.first && number < load.first + load.count) return load;
  }

  /** Starts to read. From a source that does not make it wait, the load is finished at once. */
  load(first: number, count: number, streak: number): Load {
    const load: Load = {
      first,
      count,
      streak,
      blocks: [],
      filled: 0,
      outcome: undefined,
      waiters: new Set(),
      controller: this.isAsync ? new AbortController() : undefined,
    };
    this.loads.add(load);
    this.readOn(load);
    return load;
  }

  /** Says that a cursor waits for `load` no more. The last one calls it off. */
  leave(load: Load, wake: () => void): void {
    load.waiters.delete(wake);
    if (load.waiters.size === 0 && this.loads.delete(load)) load.controller?.abort();
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    for (const { waiters, controller } of this.loads) {
      controller?.abort();
      for (const wake of waiters) wake();
    }
    this.source.close?.();
  }

  private readOn(load: Load): void {
    const fail = (error: unknown): void => this.finish(load, { error, thrown: true });
    const start = load.first * this.blockSize;
    const end = Math.min(start + load.count * this.blockSize, this.size);
    try {
      while (start + load.filled < end) {
        if (this.isClosed || !this.loads.has(load)) return;
        const position = start + load.filled;
        const given = this.source.readAt(position, end - position, load.controller?.signal);
        if (!this.isAsync || !isThenable(given)) this.add(load, given, position, end);
        else {
          const goOn = (late: unknown): void => {
            this.add(load, late, position, end);
            this.readOn(load);
          };
          return void Promise.resolve(given).then(goOn).catch(fail);
        }
      }
      this.finish(load, "done");
    } catch (error) {
      fail(error);
    }
  }

  /** Copies what `readAt` has given, because the source may use its buffer again. */
  private add(load: Load, given: unknown, position: number, end: number): void {
    const { blockSize } = this;
    const { blocks, streak } = load;
    const bytes = this.checked(given, position).subarray(0, end - position);
    for (let at = 0; at < bytes.length;) {
      const offset = load.filled % blockSize;
      if (offset === 0) {
        const data = new Uint8Array(Math.min(blockSize, end - position - at));
        blocks.push({ data, streak, isUsed: false });
      }
      const part = bytes.subarray(at, at + blockSize - offset);
      blocks[blocks.length - 1].data.set(part, offset);
      at += part.length;
      load.filled += part.length;
    }
  }

  private checked(given: unknown, position: number): Uint8Array {
    const bytes = bytesOf(given);
    if (bytes === undefined) {
      const error = invalid(TypeError, "readAt", "its result", "bytes", given);
      if (given instanceof Promise) error.message += "; use bytesAsync, from nextiter/async";
      throw error;
    }
    if (bytes.length === 0) {
      throw new Error(
        `readAt: there is nothing at ${position}, so the input is shorter than its size`,
      );
    }
    if (bytes.length === this.size && position > 0) {
      throw new Error(
        `readAt: it gave the whole input for position ${position}, as a server does that ignores Range`,
      );
    }
    return bytes;
  }

  private finish(load: Load, outcome: "done" | Failure): void {
    if (!this.loads.delete(load)) return;
    load.outcome = outcome;
    if (outcome === "done") load.blocks.forEach((block, i) => this.keep(load.first + i, block));
    for (const wake of load.waiters) wake();
  }
}
