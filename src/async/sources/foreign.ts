import { cleanupOf, type Foreign, hasMethod, readStep } from "../../contract/foreign.js";
import { isEnd, isSignal, type Poll } from "../../contract/signals.js";
import { ASYNC_DISPOSE, DISPOSE } from "../../contract/symbols.js";
import { INTERRUPTS } from "../bridges/native.js";
import { abandon, closeInTurn } from "../core/close.js";
import { Pending } from "../core/pending.js";
import { AsyncStage } from "../core/stage.js";

const DISPOSERS = [ASYNC_DISPOSE, DISPOSE];

/** Node's `Dir` is open from the start, but is closed only by an iterator that has been pulled. */
function isFolder(iterable: unknown): iterable is { close(): Promise<void> } {
  return hasMethod(iterable, "readSync") && hasMethod(iterable, "closeSync");
}

async function closeFolder(folder: { close(): Promise<void> }): Promise<void> {
  try {
    await folder.close();
  } catch (error) {
    if ((error as { code?: unknown }).code !== "ERR_DIR_CLOSED") throw error;
  }
}

/** Reads an iterator that is not one of this library's, whose `next()` may give a promise. */
export class ForeignAsyncIter<T> extends AsyncStage<T> {
  private readonly pending = new Pending<unknown>(this);
  /** Whether the iterator ended or threw by itself. */
  private finished = false;

  private iterator: Foreign | undefined;

  /** As for a `ForeignIter`, `iterable` is asked at the first pull, and wins over `stepped`. */
  constructor(
    private readonly stepped: Foreign | undefined,
    private iterable?: AsyncIterable<T>,
  ) {
    super();
    this.iterator = stepped;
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
      if (isSignal(step)) return step;
      const item = readStep<T>(step);
      if (isEnd(item)) this.finished = true;
      return item;
    } catch (error) {
      this.finished = true;
      throw error;
    }
  }

  /** @internal */
  override $head(): unknown {
    return this.stepped ?? this;
  }

  /** @internal */
  override $cleanUp(): unknown {
    const { iterator, iterable, stepped } = this;
    if (isFolder(iterable)) return closeFolder(iterable);
    const $close = cleanupOf(iterator, DISPOSERS) ?? (() => this.askToReturn());
    // A database cursor is not closed by the iterator that it gives.
    const closeCursor = stepped === iterator ? undefined : cleanupOf(stepped, DISPOSERS);
    return closeCursor ? closeInTurn({ $close }, { $close: closeCursor }) : $close();
  }

  private askToReturn(): unknown {
    const returning = this.finished ? undefined : this.iterator?.return?.();
    // A generator queues return() behind the read, which may never end.
    return this.pending.waiting && !(INTERRUPTS in this.iterator!) ? abandon(returning) : returning;
  }
}
