import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber } from "../../contract/checks.js";
import { ignore } from "../../contract/closing.js";
import { END, type Poll, WAIT, type Wait } from "../../contract/signals.js";
import { DELAY } from "../core/abort.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { Lender, Sources } from "../core/protocol.js";
import { ReadAhead } from "../core/read-ahead.js";

/**
 * Calls `expire` after `ms`, unless the result is called first. Timers run before I/O, so in a process
 * that was busy, a reply that came in time is still unseen. It gets one turn of the event loop.
 */
function afterLookingAtIo(ms: number, expire: () => void): () => void {
  let isCancelled = false;
  const { setImmediate = setTimeout } = globalThis as {
    setImmediate?: (fn: () => void) => unknown;
  };
  const timer = setTimeout(() => setImmediate(() => isCancelled || expire()), ms);
  return () => {
    isCancelled = true;
    clearTimeout(timer);
  };
}

/** Each read has a task of its own, so that its time does not depend on when the reader looks again. */
export class TimeoutIter<T> extends AsyncAdapter<T, T> {
  private item: T | Wait = WAIT;
  private reading = false;
  private cancelTimer = ignore;
  private expired = false;
  private readonly input = new ReadAhead(this, this.source, {
    hasRoom: () => this.reading,
    put: (item) => {
      this.item = item;
      this.endRead();
    },
    ended: () => this.endRead(),
  });
  private readonly ms: number;

  constructor(source: AsyncSource<T>, ms: number) {
    super("timeout", source);
    this.ms = checkNumber(this, "timeout", "ms", ms, DELAY);
  }

  /** @internal */
  $step(): Poll<T> {
    const { input } = this;
    if (this.expired) {
      throw Object.assign(new Error(`timeout: no item came within ${this.ms} ms`), {
        name: "TimeoutError",
      });
    }
    if (this.item === WAIT && !this.reading && !input.over) this.startRead();
    const { item } = this;
    this.item = WAIT;
    if (item !== WAIT) return item;
    input.rethrow();
    return input.over ? END : this.$wait();
  }

  /** @internal */
  override $interrupt(): Sources {
    this.endRead();
    this.$lender();
    return super.$interrupt();
  }

  // What it holds itself goes back first.
  /** @internal */
  override $lender(): Lender<T> | undefined {
    const lender = this.source.$lender();
    if (lender && this.item !== WAIT) {
      lender.takeBack(this.item);
      this.item = WAIT;
    }
    return lender;
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.input.$close();
  }

  private startRead(): void {
    this.reading = true;
    this.input.fill();
    if (!this.reading || this.ms === Infinity) return;
    this.cancelTimer = afterLookingAtIo(this.ms, () => {
      this.expired = true;
      this.endRead();
      this.source.$startClosing(true);
      this.$wake();
    });
  }

  private endRead(): void {
    this.reading = false;
    this.cancelTimer();
  }
}
