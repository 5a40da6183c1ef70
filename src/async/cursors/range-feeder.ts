import type { Awaitable } from "../../contract/async-types.js";
import { WAIT } from "../../contract/signals.js";
import type { Load } from "../../parse/buffer/blocks.js";
import type { RandomAccessBuffer } from "../../parse/buffer/random-access-buffer.js";
import type { Binary } from "../../text/bytes.js";
import type { Pending } from "../core/pending.js";
import type { Feeder } from "./rerun.js";

/** Bytes that can be read at any position, with a wait: a file, a `Blob`, or a URL that serves ranges. A cursor over them closes them. */
export interface AsyncRandomAccess {
  /** How many bytes there are. */
  readonly size: number;
  /** The `length` bytes at `position`, or the first few of them. It is never asked for any past `size`. */
  readAt(position: number, length: number): Awaitable<Binary>;
  /** Lets go of what it holds. It may be called during a read. */
  close?(): unknown;
}

/** Reads the blocks that a stalled run needs, one call of `readAt` at a time. */
export class RangeFeeder implements Feeder {
  private wanted: [from: number, to: number] | undefined = undefined;
  private load: Load | undefined = undefined;

  constructor(
    private readonly buffer: RandomAccessBuffer,
    private readonly source: AsyncRandomAccess,
    private readonly pending: Pending<Binary>,
  ) {}

  postpone(): void {
    this.wanted = this.buffer.awaited;
    this.buffer.trim();
  }

  isDue(): boolean {
    if (this.wanted && !this.gather(...this.wanted)) return false;
    this.wanted = undefined;
    return true;
  }

  gatherExcerpts(): boolean {
    const { buffer } = this;
    while (buffer.hasDrafts) {
      if (!this.gather(...buffer.rowOf(buffer.errors.firstDraftAt))) return false;
      buffer.errors.finishReady();
    }
    return true;
  }

  // It has no timer, and a read cannot be called off.
  stop(): void {}

  private gather(from: number, to: number): boolean {
    const { buffer, pending, source } = this;
    try {
      while (!buffer.isDone) {
        this.load ??= buffer.plan(from, to);
        const { load } = this;
        if (load === undefined) break;
        const given = pending.idle
          ? pending.start(source.readAt(load.position, load.lacking))
          : pending.take();
        if (given === WAIT) return false;
        load.add(given);
        if (load.lacking > 0) continue;
        this.load = undefined;
        buffer.receive(load);
      }
    } catch (error) {
      buffer.fail(error);
    }
    return true;
  }
}
