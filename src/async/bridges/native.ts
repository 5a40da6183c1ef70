import { END, WAIT, type Wait } from "../../contract/signals.js";
import { ASYNC_DISPOSE } from "../../contract/symbols.js";
import { closeAndThrow } from "../core/close.js";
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

/** A class, because an object that is made with `Object.create` takes many times as long. */
class NativeAsyncBridge {
  constructor(iter: AsyncProtocol<unknown>) {
    const poll = (): IteratorResult<unknown, undefined> | Wait => {
      const value = iter.$next();
      if (value === WAIT) return WAIT;
      return value === END ? { done: true, value: undefined } : { done: false, value };
    };
    const self = this as unknown as NativeAsyncIterator<unknown>;
    self.next = () => iter.$request(poll);
    self.return = () => iter[ASYNC_DISPOSE]().then(() => ({ done: true, value: undefined }));
    self.throw = (error: unknown) => closeAndThrow(iter, error);
    self[ASYNC_DISPOSE] = () => iter[ASYNC_DISPOSE]();
  }
}
Object.setPrototypeOf(NativeAsyncBridge.prototype, RUNTIME_PROTOTYPE);

export function toNativeAsync<T>(iter: AsyncProtocol<T>): NativeAsyncIterator<T> {
  return new NativeAsyncBridge(iter) as NativeAsyncIterator<T>;
}
