import { END, type Poll, type Wait, WAIT } from "../../contract/signals.js";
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

const RUNTIME_PROTOTYPE: object = Object.getPrototypeOf(
  Object.getPrototypeOf(async function* () {}.prototype),
);

/** Marks an iterator whose `return()` interrupts a read, and so can be waited for. */
export const INTERRUPTS = /* @__PURE__ */ Symbol.for("nextiter.interrupts");

/** A class, because an object that is made with `Object.create` takes many times as long. */
class NativeAsyncBridge {
  constructor(iter: AsyncProtocol<unknown>) {
    /** Once it has returned or thrown it stays done, like any native iterator. */
    const reader = { $closed: false };
    const pollOnce = (): Poll<unknown> => {
      try {
        return iter.$next(reader);
      } catch (error) {
        reader.$closed = true;
        throw error;
      }
    };
    const poll = (): IteratorResult<unknown, undefined> | Wait => {
      const value = pollOnce();
      if (value === WAIT) return WAIT;
      return value === END ? { done: true, value: undefined } : { done: false, value };
    };
    const self = this as unknown as NativeAsyncIterator<unknown>;
    self.next = () => iter.$request(poll);
    self[ASYNC_DISPOSE] = async () => {
      reader.$closed = true;
      await iter.$close();
    };
    self.return = async () => {
      reader.$closed = true;
      await closeInTime(iter);
      return { done: true, value: undefined };
    };
    self.throw = (error: unknown) => {
      reader.$closed = true;
      return closeAndThrow(iter, error);
    };
  }
}
Object.setPrototypeOf(NativeAsyncBridge.prototype, RUNTIME_PROTOTYPE);
Object.assign(NativeAsyncBridge.prototype, { [INTERRUPTS]: true });

export function toNativeAsync<T>(iter: AsyncProtocol<T>): NativeAsyncIterator<T> {
  return new NativeAsyncBridge(iter) as NativeAsyncIterator<T>;
}
