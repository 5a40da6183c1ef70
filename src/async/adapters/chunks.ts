import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber, checkObject, type NumberKind } from "../../contract/checks.js";
import { ChunksIter } from "../../sync/index.js";
import { type Poll, WAIT } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";
import { AsyncTransform } from "./transform.js";

/** Options of {@link AsyncIter.chunks}. */
export interface ChunksOptions {
  /** How long a chunk may wait to fill, from its first item, before it is yielded as it is. */
  maxWaitMs?: number;
}

/** `setTimeout` fires at once on a longer delay than this. */
const DELAY: NumberKind = [
  "from 0 to 2^31 - 1, or Infinity",
  (n) => n >= 0 && (n < 2 ** 31 || n === Infinity),
];

export class AsyncChunksIter<T> extends AsyncTransform<T, T[]> {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private overdue = false;
  private readonly maxWaitMs: number;

  constructor(source: AsyncSource<T>, size: number, options: ChunksOptions = {}) {
    super(source, (none) => new ChunksIter<T>(none, size));
    const { maxWaitMs = Infinity } = checkObject(this, "chunks", "options", options);
    this.maxWaitMs = checkNumber(this, "chunks", "maxWaitMs", maxWaitMs, DELAY);
  }

  /** @internal */
  override $step(): Poll<T[]> {
    const chunk = super.$step();
    if (chunk !== WAIT || this.overdue) {
      this.stopTimer();
      return chunk === WAIT ? this.rule.$flush() : chunk;
    }
    if (
      this.maxWaitMs < Infinity &&
      (this.rule as ChunksIter<T>).$batch.length > 0 &&
      !this.$closed
    ) {
      this.timer ??= setTimeout(() => {
        this.overdue = true;
        this.$wake();
      }, this.maxWaitMs);
    }
    return this.$wait();
  }

  /** @internal */
  override $stop(): Sources {
    this.stopTimer();
    return super.$stop();
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.overdue = false;
  }
}
