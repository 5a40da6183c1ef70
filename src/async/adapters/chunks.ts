import { checkNumber, checkObject } from "../../contract/checks.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import { Batch, chunksRule } from "../../sync/index.js";
import { DELAY } from "../core/abort.js";
import { closeTogether } from "../core/close.js";
import { AsyncProtocol, type Sources } from "../core/protocol.js";
import { AsyncTransform } from "./transform.js";

/** Options of {@link AsyncIter.chunks}. */
export interface ChunksOptions {
  /** How long a chunk may wait to fill, from its first item, before it is yielded as it is. */
  maxWaitMs?: number;
}

export class AsyncChunksIter<T> extends AsyncTransform<T, T[]> {
  private readonly batch: Batch<T>;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private overdue = false;
  private readonly maxWaitMs: number;

  constructor(source: AsyncProtocol<T>, size: number, options: ChunksOptions = {}) {
    const byTimeAlone = size === Infinity && options?.maxWaitMs !== undefined;
    const batch = new Batch<T>();
    super(source, chunksRule(source, byTimeAlone ? Number.MAX_SAFE_INTEGER : size, batch));
    this.batch = batch;
    const { maxWaitMs = Infinity } = checkObject(this, "chunks", "options", options);
    this.maxWaitMs = checkNumber(this, "chunks", "maxWaitMs", maxWaitMs, DELAY);
  }

  /** @internal */
  override $step(): Poll<T[]> {
    const chunk = this.fill();
    if (chunk !== WAIT || this.overdue) {
      this.stopTimer();
      return chunk === WAIT ? this.batch.flush() : chunk;
    }
    if (this.maxWaitMs < Infinity && this.batch.items.length > 0 && !this.$closed) {
      this.timer ??= setTimeout(() => {
        this.overdue = true;
        this.$wake();
      }, this.maxWaitMs);
    }
    return this.$wait();
  }

  /** @internal */
  override $interrupt(): Sources {
    this.stopTimer();
    return this.$lastingSources();
  }

  /** @internal */
  override $cleanUp(): unknown {
    if (!this.$earlier) return super.$cleanUp();
    const [error] = this.$earlier;
    const rethrow = (): Promise<never> => Promise.reject(error);
    return closeTogether([this.source]).then(rethrow, rethrow);
  }

  private fill(): Poll<T[]> {
    const { $earlier: earlier } = this;
    if (earlier) {
      this.$earlier = undefined;
      throw earlier[0];
    }
    try {
      return super.$step();
    } catch (error) {
      const unfinished = this.$closed ? END : this.batch.flush();
      if (unfinished === END) throw error;
      this.$earlier = [error];
      this.source.$startClosing();
      return unfinished;
    }
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.overdue = false;
  }
}
