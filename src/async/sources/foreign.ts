import { ignore } from "../../contract/closing.js";
import { closeForeign, type Foreign, readStep } from "../../contract/foreign.js";
import { isEnd } from "../../contract/signals.js";
import { Pending, type Poll, WAIT } from "../core/pending.js";
import { AsyncStage } from "../core/stage.js";

/** Reads an iterator that is not one of this library's, whose `next()` may give a promise. */
export class ForeignAsyncIter<T> extends AsyncStage<T> {
  private readonly pending = new Pending<unknown>(this);
  /** Whether the iterator ended or threw by itself. */
  private finished = false;

  /** An iterable is asked for its iterator at the first pull; `iterator` stands in until then. */
  constructor(
    private iterator: Foreign | undefined,
    private iterable?: AsyncIterable<T>,
  ) {
    super();
  }

  /** @internal */
  $step(): Poll<T> {
    if (this.iterable !== undefined) {
      this.iterator = this.iterable[Symbol.asyncIterator]();
      this.iterable = undefined;
    }
    const { pending } = this;
    try {
      const step = pending.idle ? pending.start(this.iterator!.next()) : pending.take();
      if (step === WAIT) return WAIT;
      const item = readStep<T>(step);
      if (isEnd(item)) this.finished = true;
      return item;
    } catch (error) {
      this.finished = true;
      throw error;
    }
  }

  /** @internal */
  override $release(): unknown {
    const { iterator } = this;
    const cleanup = closeForeign(iterator, this.finished);
    if (!this.pending.waiting || iterator?.close) return cleanup;
    // A generator queues return() behind the read, which may never end (law 12).
    return void Promise.resolve(cleanup).catch(ignore);
  }
}
