import { checkNumber, checkObject, INDEX, LIMIT } from "../contract/checks.js";
import type { Progress } from "./readers.js";

/** The part of a file to read, to resume a job or to split one. */
export interface RangeOptions {
  /** The offset of the first byte. By default reading starts where the file or descriptor stands. */
  start?: number;
  /**
   * The offset of the first byte that is not read. Without `start`, it counts from where the descriptor
   * stands. Default: the end of the file.
   */
  end?: number;
}

/** What is left to read of a file. */
export class ByteRange implements Progress {
  /** Where the next read starts, or `null` for where the descriptor stands, which a pipe needs. */
  position: number | null;
  /** How many bytes have been read. */
  taken = 0;
  private left: number;

  constructor(method: string, options: RangeOptions = {}) {
    const { start, end = Infinity } = checkObject(undefined, method, "options", options);
    const first = start === undefined ? 0 : checkNumber(undefined, method, "start", start, INDEX);
    checkNumber(undefined, method, "end", end, LIMIT);
    checkNumber(undefined, method, "end", end, [`at least start (${first})`, (n) => n >= first]);
    this.position = start ?? null;
    this.left = end - first;
  }

  /** How much the next read may take, if there is `room` for that much. */
  limit(room: number): number {
    return Math.min(room, this.left);
  }

  hasAll(size: number): boolean {
    return this.left === 0 || (this.position ?? this.taken) >= size;
  }

  /** Ends the range where it stands. */
  stop(): void {
    this.left = 0;
  }

  advance(size: number): void {
    this.taken += size;
    this.left = Math.max(0, this.left - size);
    if (this.position !== null) this.position += size;
  }
}
