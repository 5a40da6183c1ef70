import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction, checkNumber, checkObject, SIZE } from "../../contract/checks.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import { cleanUpAfter } from "../core/abort.js";
import { AsyncAdapter } from "../core/adapter.js";
import { Arrivals } from "../core/arrivals.js";
import { closeInTurn } from "../core/close.js";
import type { Sources } from "../core/protocol.js";
import { ReadAhead } from "../core/read-ahead.js";
import { AsyncFlatMapIter } from "./flat-map.js";

/** The one source that `open` gives. Closing it aborts the signal that `open` got, unless it had ended. */
class Inner<U> extends AsyncFlatMapIter<AbortSignal, U> {
  private hasEnded = false;

  constructor(
    open: (signal: AbortSignal) => unknown,
    private readonly controller = new AbortController(),
  ) {
    super("flatMapConcurrent", [controller.signal], open);
  }

  /** @internal */
  override $step(): Poll<U> {
    const item = super.$step();
    this.hasEnded = item === END;
    return item;
  }

  /** @internal */
  override $interrupt(): Sources {
    if (!this.hasEnded) this.controller.abort();
    return this.$lastingSources();
  }

  /** @internal */
  override $cleanUp(): unknown {
    if (this.hasEnded) return super.$cleanUp();
    return cleanUpAfter(this.controller.signal, () => super.$cleanUp());
  }
}

export class FlatMapConcurrentIter<T, U> extends AsyncAdapter<T, U> {
  private readonly arrivals = new Arrivals<U>(this, () => this.source.$startClosing());
  private readonly outer = new ReadAhead(this, this.source, {
    hasRoom: () => this.arrivals.unfinished < this.concurrency && !this.arrivals.hasFailed,
    put: (item) => this.start(item),
    ended: (thrown) => thrown && this.arrivals.fail(thrown[0]),
  });
  private readonly concurrency: number;

  constructor(
    source: AsyncSource<T>,
    private readonly fn: (value: T, signal: AbortSignal) => unknown,
    options: { concurrency: number },
  ) {
    super("flatMapConcurrent", source);
    checkFunction(this, "flatMapConcurrent", "fn", fn);
    const { concurrency } = checkObject(this, "flatMapConcurrent", "options", options);
    this.concurrency = checkNumber(this, "flatMapConcurrent", "concurrency", concurrency, SIZE);
  }

  /** @internal */
  $step(): Poll<U> {
    const { arrivals, outer } = this;
    outer.fill();
    const item = arrivals.take();
    if (item !== WAIT) return item;
    return outer.over && arrivals.unfinished === 0 ? END : this.$wait();
  }

  /** @internal */
  override $interrupt(): Sources {
    return [...this.arrivals.sources, this.source];
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeInTurn(this.arrivals, this.outer);
  }

  private start(item: T): void {
    const { fn, outer } = this;
    const inner = new Inner<U>((signal) => fn(item, signal));
    // In a later microtask, because this may end inside the loop that started it.
    this.arrivals.follow(inner, () => void Promise.resolve().then(() => outer.fill())).fill();
  }
}
