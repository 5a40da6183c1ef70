import { Queue } from "../../collections/queue.js";
import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber, SIZE } from "../../contract/checks.js";
import { END } from "../../contract/signals.js";
import { AsyncAdapter } from "../core/adapter.js";
import { type Poll, WAIT } from "../core/pending.js";

export class PrefetchIter<T> extends AsyncAdapter<T, T> {
  private readonly buffer = new Queue<T>();
  private started = false;
  /** Set when the source ends, with its error if it threw. */
  private ending: [error?: unknown] | undefined;
  private readonly size: number;

  constructor(source: AsyncSource<T>, size: number) {
    super("prefetch", source);
    this.size = checkNumber(this, "prefetch", "size", size, SIZE);
  }

  /** @internal */
  $step(): Poll<T> {
    this.started = true;
    this.fill();
    if (this.buffer.size > 0) {
      const item = this.buffer.shift();
      this.fill();
      return item;
    }
    if (this.ending?.length) throw this.ending[0];
    return this.ending ? END : WAIT;
  }

  /** @internal */
  override $wake(): void {
    if (this.started) this.fill();
    super.$wake();
  }

  private fill(): void {
    try {
      while (this.buffer.size < this.size && !this.ending) {
        const item = this.source.$next();
        if (item === WAIT) return;
        if (item === END) this.ending = [];
        else this.buffer.push(item);
      }
    } catch (error) {
      this.ending = [error];
    }
  }
}
