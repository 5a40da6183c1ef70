import type { Awaitable } from "../../contract/async-types.js";
import { readerOf } from "../../contract/overrides.js";
import type { PushTarget, SeekableOptions } from "../../sync/index.js";
import {
  AsyncByRefIter,
  AsyncPeekableIter,
  AsyncPushThroughIter,
  AsyncSeekableIter,
  AsyncStopIter,
  AsyncWithSignalIter,
} from "../adapters/index.js";
import type { NativeAsyncIterator } from "../bridges/native.js";
import { toPushAsync } from "../bridges/to-push.js";
import { toReadableStream } from "../bridges/to-stream.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The methods of `AsyncIter` for cursors, closing, and crossing to other protocols. */
export abstract class AsyncBridging<out T> extends AsyncProtocol<T> {
  /**
   * Adds lookahead and `putBack`. It buffers as far as you peek.
   *
   * @example
   * ```ts
   * await fromAsync([1]).peekable().peek(); // => Some(1)
   * ```
   */
  peekable(): AsyncPeekableIter<T> {
    return new AsyncPeekableIter<T>(this);
  }

  /**
   * A view of this iterator that can be closed without closing it. A read that is under way stays
   * with this one, but an item that `merge` or `prefetch` has read ahead from the view is gone.
   *
   * @example
   * ```ts
   * const numbers = fromAsync(range(5));
   * await numbers.byRef().take(2).collect(); // => [0, 1]
   * await numbers.first(); // => Some(2)
   * ```
   */
  byRef(): AsyncIter<T> {
    return new AsyncByRefIter<T>("byRef", this);
  }

  /**
   * Runs `fn` once when the iterator closes, pulled or not, after the source is closed. `close()`
   * waits for it.
   *
   * @example
   * ```ts
   * let open = true;
   * await fromAsync(count()).onClose(async () => (open = false)).first();
   * open; // => false
   * ```
   */
  onClose(fn: () => unknown): AsyncStopIter<T> {
    return new AsyncStopIter<T>(this, fn);
  }

  /**
   * Once `signal` is aborted, closes and throws `signal.reason`, from a pending read or from the
   * next. It interrupts only the stages before it. So put it last to cancel everything, and before a `mapConcurrent` to
   * take no more and finish what has begun.
   *
   * @example
   * ```ts
   * const controller = new AbortController();
   * const pending = channel().iter.withSignal(controller.signal).next();
   * controller.abort("enough");
   * await Result.fromPromise(pending); // => Err("enough")
   * ```
   */
  withSignal(signal: AbortSignal): AsyncIter<T> {
    return new AsyncWithSignalIter<T>(this, signal);
  }

  /**
   * Pulls from something that is fed and calls back, as the sync `pushThrough` does. Here `start`, `write` and `end` may
   * each give a promise, which is waited for.
   *
   * @example
   * ```ts
   * const doubled = fromAsync([1, 2]).pushThrough<number>((emit) => ({ write: async (n) => emit(2 * n) }));
   * await doubled.collect(); // => [2, 4]
   * ```
   */
  pushThrough<U>(
    start: (emit: (value: U) => void) => Awaitable<PushTarget<T, unknown>>,
  ): AsyncIter<U> {
    return new AsyncPushThroughIter<T, U>(this, start);
  }

  /**
   * A native async iterator over the same items. Its `return()` closes this one.
   *
   * @example
   * ```ts
   * await fromAsync([1]).toNative().next(); // => { done: false, value: 1 }
   * ```
   */
  toNative(): NativeAsyncIterator<T> {
    return this[Symbol.asyncIterator]();
  }

  /**
   * A web stream of the items, which pulls only when it is read. Cancelling it closes this
   * iterator.
   *
   * @example
   * ```ts
   * const stream = fromAsync(["a", "b"]).toReadableStream();
   * await new Response(stream.pipeThrough(new TextEncoderStream())).text(); // => "ab"
   * ```
   */
  toReadableStream(): ReadableStream<T> {
    return toReadableStream(this.toNative());
  }

  /**
   * Adds lookahead, seeking and backtracking. It keeps the last `history` consumed items, which by
   * default is all of them.
   *
   * @example
   * ```ts
   * const letters = fromAsync("ab").seekable();
   * await letters.next();
   * await letters.rewind(); // => Ok(0)
   * ```
   */
  seekable(options?: SeekableOptions): AsyncSeekableIter<T> {
    return new AsyncSeekableIter<T>(this, options);
  }

  /**
   * A function that sends each item to a callback, and waits for it, until that gives `false` or
   * `signal` aborts. Then it closes the iterator. Never resolves on endless input unless it is
   * stopped.
   *
   * @example
   * ```ts
   * await fromPushAsync(fromAsync(count()).toPush()).take(2).collect(); // => [0, 1]
   * ```
   */
  toPush(): (emit: (value: T) => unknown, signal?: AbortSignal) => Promise<void> {
    return toPushAsync(readerOf(this));
  }
}
