import type { Awaitable } from "../../contract/async-types.js";
import { BlockStore } from "../../parse/buffer/block-store.js";
import type { Drafts } from "../../parse/buffer/drafts.js";
import { InputBuffer } from "../../parse/buffer/input-buffer.js";
import type { Stall } from "../../parse/buffer/stall.js";
import type { Binary } from "../../text/bytes.js";
import { BlockPlanner } from "./block-planner.js";
import type { Fetcher } from "./rerun.js";

/** Bytes that can be read at any position, with a wait: a file, a `Blob`, or a URL that serves ranges. A cursor over them closes them. */
export interface AsyncRandomAccess {
  /** How many bytes there are. */
  readonly size: number;
  /** The `length` bytes at `position`, or the first few of them. It is never asked for any past `size`. `signal` aborts when no cursor is waiting for them any more. */
  readAt(position: number, length: number, signal: AbortSignal): Awaitable<Binary>;
  /** Lets go of what it holds. It may be called during a read. */
  close?(): unknown;
}

/** Gets the blocks that a stalled run needs. */
export class BlockFetcher implements Fetcher {
  private awaited: Stall<Uint8Array> | undefined = undefined;

  constructor(
    private readonly buffer: InputBuffer<Uint8Array>,
    wake: () => void,
  ) {
    const store = buffer.store as BlockStore;
    store.wake = wake;
    store.plan = () => new BlockPlanner();
  }

  postpone(): void {
    this.awaited = this.buffer.awaited;
  }

  isDue(): boolean {
    if (this.awaited && !this.gather(this.awaited.from, this.awaited.wanted)) return false;
    this.awaited = undefined;
    return true;
  }

  gatherExcerpts(drafts: Drafts): boolean {
    const { store } = this.buffer;
    for (let draft = drafts.oldest; draft; draft = drafts.oldest) {
      if (!this.gather(...store.excerptAt(draft.fault.from))) return false;
      drafts.finish(draft);
      // The run has ended, so its blocks need not pile up.
      store.beginRun!(false);
    }
    return true;
  }

  // It has no timer, and its store calls a read off.
  stop(): void {}

  private gather(from: number, to: number): boolean {
    const { buffer } = this;
    while (buffer.store.stock(from, to) === "coming") if (!buffer.receive(from, to)) return false;
    return true;
  }
}
