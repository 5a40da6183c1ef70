import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction, checkNumber, checkObject, SIZE } from "../../contract/checks.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import { isThenable, onceKnown } from "../../contract/thenable.js";
import { cleanUpAfter } from "../core/abort.js";
import { AsyncAdapter } from "../core/adapter.js";
import { Arrivals } from "../core/arrivals.js";
import { closeInTurn } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import { ReadAhead } from "../core/read-ahead.js";
import { type Call, Work } from "../core/work.js";
import { adoptNested, AsyncFlatMapIter } from "./flat-map.js";

const METHOD = "flatMapConcurrent";

/** One call of the callback, and the source that it gives. Closing it aborts the call's signal, unless that source had ended. */
class Inner<U> extends AsyncFlatMapIter<AbortSignal, U> {
  /** An array or a `Set` is the result of finished work. Any other source may never end. */
  phase: "calling" | "results" | "source" = "calling";
  private hasEnded = false;
  /** The source, until it is being read. It may come after a close. */
  private given: AsyncIter<U> | undefined;
  private readonly call: Call = { index: -1 };

  constructor(
    open: (signal: AbortSignal) => unknown,
    private readonly work: Work,
    private readonly onSource: (inner: Inner<U>) => void,
    private readonly controller = new AbortController(),
  ) {
    super(METHOD, [controller.signal], (signal) => this.run(() => open(signal)));
  }

  /** @internal */
  override $step(): Poll<U> {
    const item = super.$step();
    this.hasEnded = item === END;
    if (item !== WAIT) this.given = undefined;
    return item;
  }

  /** @internal */
  override $interrupt(): Sources {
    if (!this.hasEnded) this.controller.abort();
    return [this.given, ...super.$interrupt()];
  }

  /** @internal */
  override $cleanUp(): unknown {
    if (this.hasEnded) return super.$cleanUp();
    return cleanUpAfter(this.controller.signal, () =>
      onceKnown(this.work.settled([this.call]), () =>
        closeInTurn(this.given, { $close: () => super.$cleanUp() }),
      ),
    );
  }

  private run(open: () => unknown): unknown {
    const { work, call } = this;
    const adopt = (result: unknown): AsyncSource<U> => {
      this.given = adoptNested(METHOD, result);
      const isInHand = Array.isArray(result) || result instanceof Set;
      this.phase = isInHand && !this.$closed ? "results" : "source";
      if (this.phase === "source") this.onSource(this);
      return this.$closed ? [] : this.given;
    };
    let adopted: unknown;
    work.start(call);
    try {
      const result = open();
      adopted = isThenable(result) ? Promise.resolve(result).then(adopt) : adopt(result);
      return adopted;
    } finally {
      const finish = (): void => work.finish(call);
      if (adopted instanceof Promise) adopted.then(finish, finish);
      else finish();
    }
  }
}

export class FlatMapConcurrentIter<T, U> extends AsyncAdapter<T, U> {
  private readonly work = new Work(this);
  /** Whether a callback, or a source that one gave, has failed. */
  private hasInnerFailed = false;
  private readonly arrivals = new Arrivals<U>(
    this,
    (inner) => {
      this.hasInnerFailed = true;
      (inner as Inner<U>).phase = "source";
      this.source.$startClosing();
    },
    (inner) => {
      const { phase } = inner as Inner<U>;
      return phase === "results" || (phase === "calling" && !this.hasInnerFailed);
    },
  );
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
    super(METHOD, source);
    checkFunction(this, METHOD, "fn", fn);
    const { concurrency } = checkObject(this, METHOD, "options", options);
    this.concurrency = checkNumber(this, METHOD, "concurrency", concurrency, SIZE);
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
    this.work.stop();
    return [...this.arrivals.sources, this.source];
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeInTurn(this.arrivals, this.outer);
  }

  private readonly onSource = (inner: Inner<U>): void => {
    if (!this.arrivals.hasFailed) return;
    inner.$startClosing();
    this.$wake();
  };

  private start(item: T): void {
    const { fn, outer } = this;
    const inner = new Inner<U>((signal) => fn(item, signal), this.work, this.onSource);
    // In a later microtask, because this may end inside the loop that started it.
    this.arrivals.follow(inner, () => void Promise.resolve().then(() => outer.fill())).fill();
  }
}
