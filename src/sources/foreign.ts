import { invalid } from "../core/checks.js";
import { END, type End, isEnd } from "../core/signals.js";
import { Stage } from "../core/stage.js";

/** An iterator of either protocol, native or Option-style, as far as it can be trusted. */
export interface Foreign {
  next(): unknown;
  close?(): unknown;
  return?(): unknown;
}

/**
 * Reads what a foreign `next()` answered. An `Option` is a native result too, so one path serves.
 */
export function readStep<T>(step: unknown): T | End {
  if (typeof step !== "object" || step === null) {
    throw invalid(TypeError, "next", "its result", "an Option or an iterator result", step);
  }
  const { done } = step as IteratorResult<T>;
  if (done === undefined) {
    const { kind, then } = step as { kind?: unknown; then?: unknown };
    if (kind === "none") return END;
    if (then) throw new TypeError("next: got a promise; read an async iterator with fromAsync");
  }
  return done ? END : (step as IteratorYieldResult<T>).value;
}

/** Law 4: `close()` is always called, and `return()` only on an iterator that is not finished. */
export function closeForeign(iterator: Foreign | undefined, finished: boolean): unknown {
  if (typeof iterator?.close === "function") return iterator.close();
  return finished ? undefined : iterator?.return?.();
}

/** Reads an iterable, or an iterator that is not one of this library's. */
export class ForeignIter<T> extends Stage<T> {
  /** Whether the iterator ended or threw by itself. */
  private finished = false;

  /** An iterable is asked for its iterator at the first pull; `iterator` stands in until then. */
  constructor(
    private iterator: Foreign | undefined,
    private iterable: Iterable<T> | undefined,
  ) {
    super();
  }

  $step(): T | End {
    if (this.iterable !== undefined) {
      this.iterator = this.iterable[Symbol.iterator]();
      this.iterable = undefined;
    }
    try {
      const item = readStep<T>(this.iterator!.next());
      if (isEnd(item)) this.finished = true;
      return item;
    } catch (error) {
      this.finished = true;
      throw error;
    }
  }

  override $release(): void {
    const { iterator } = this;
    this.iterator = this.iterable = undefined;
    closeForeign(iterator, this.finished);
  }
}
