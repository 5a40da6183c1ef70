import { END, type Wait, WAIT } from "../../contract/signals.js";
import { ASYNC_DISPOSE } from "../../contract/symbols.js";
import { closeAndThrow, closeInTime } from "../core/close.js";
import type { AsyncProtocol } from "../core/protocol.js";

/** An ECMAScript async iterator. It has the native helpers wherever the runtime has them. */
export interface NativeAsyncIterator<out T> extends AsyncIteratorObject<T, undefined, unknown> {
  /** Closes the `AsyncIter` behind it, and interrupts a pending `next()`. */
  return(): Promise<IteratorResult<T, undefined>>;
  /** Gives itself. */
  [Symbol.asyncIterator](): NativeAsyncIterator<T>;
}

function RuntimeIterator(): void {}
RuntimeIterator.prototype = Object.getPrototypeOf(
  Object.getPrototypeOf(async function* () {}.prototype),
);

/** Marks an iterator whose `return()` interrupts a read, and so can be waited for. */
export const INTERRUPTS = /* @__PURE__ */ Symbol.for("nextiter.interrupts");

/** @internal */
export class NativeAsyncBridge<T>
  extends (RuntimeIterator as unknown as new () => object)
  implements NativeAsyncIterator<T>
{
  declare [Symbol.asyncIterator]: () => NativeAsyncIterator<T>;
  /** Whether it has returned or thrown. Like any native iterator, it then stays done. */
  $closed = false;

  constructor(private readonly iter: AsyncProtocol<T>) {
    super();
  }

  get [INTERRUPTS](): true {
    return true;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    return this.iter.$request(this.poll);
  }

  async return(): Promise<IteratorResult<T, undefined>> {
    this.$closed = true;
    await closeInTime(this.iter);
    return { done: true, value: undefined };
  }

  throw(error?: unknown): Promise<never> {
    this.$closed = true;
    return closeAndThrow(this.iter, error);
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    this.$closed = true;
    await this.iter.$close();
  }

  private readonly poll = (): IteratorResult<T, undefined> | Wait => {
    try {
      const value = this.iter.$next(this);
      if (value === WAIT) return WAIT;
      return value === END ? { done: true, value: undefined } : { done: false, value };
    } catch (error) {
      this.$closed = true;
      throw error;
    }
  };
}
