import { readerOf } from "../../contract/overrides.js";
import type { Effect } from "../../values/answers.js";
import {
  ByRefIter,
  PeekableIter,
  PushThroughIter,
  SeekableIter,
  StopIter,
  WithSignalIter,
} from "../adapters/index.js";
import type { SignalLike } from "../adapters/with-signal.js";
import type { NativeIterator } from "../bridges/native.js";
import type { PushTarget } from "../bridges/push-through.js";
import { type Push, toPush } from "../bridges/to-push.js";
import type { Iter } from "../core/iter.js";
import { Protocol } from "../core/protocol.js";
import type { SeekableOptions } from "../cursors/history.js";

/** The methods of `Iter` for cursors, closing, and crossing to other protocols. */
export abstract class Bridging<out T> extends Protocol<T> {
  /**
   * Adds lookahead and `putBack`. It buffers as far as you peek.
   *
   * @example
   * ```ts
   * of(1, 2).peekable().peek(); // => Some(1)
   * ```
   */
  peekable(): PeekableIter<T> {
    return new PeekableIter(this);
  }

  /**
   * Adds lookahead, seeking and backtracking. It keeps the last `history` consumed items, which by
   * default is all of them.
   *
   * @example
   * ```ts
   * const letters = of("a", "b").seekable();
   * letters.next(); // => Some("a")
   * letters.rewind();
   * letters.next(); // => Some("a")
   * ```
   */
  seekable(options?: SeekableOptions): SeekableIter<T> {
    return new SeekableIter(this, options);
  }

  /**
   * A view of this iterator that can be closed without closing it. This one is then at the first
   * item that was not pulled.
   *
   * @example
   * ```ts
   * const numbers = range(5);
   * numbers.byRef().take(2).collect(); // => [0, 1]
   * numbers.next(); // => Some(2)
   * ```
   */
  byRef(): ByRefIter<T> {
    return new ByRefIter(this);
  }

  /**
   * Runs `fn` once when the iterator closes, pulled or not, after the source is closed.
   *
   * @example
   * ```ts
   * let open = true;
   * count().onClose(() => (open = false)).find((n) => n > 2);
   * open; // => false
   * ```
   */
  onClose(fn: () => Effect): StopIter<T> {
    return new StopIter(this, fn);
  }

  /**
   * Once `signal` is aborted, closes and throws `signal.reason`. It checks before each pull.
   *
   * @example
   * ```ts
   * const numbers = count().withSignal(AbortSignal.abort("enough"));
   * Result.try(() => numbers.next()); // => Err("enough")
   * ```
   */
  withSignal(signal: SignalLike): WithSignalIter<T> {
    return new WithSignalIter(this, signal);
  }

  /**
   * Pulls from something that is fed and calls back, such as a SAX parser or a protocol's state machine. `start` runs at
   * the first pull, and gives what to feed. An item is written only when all that was emitted has been read, so it holds
   * only what one item emits. It throws the error of an `Err` that ends a reader.
   *
   * @example
   * ```ts
   * const words = of("to b", "e").pushThrough<string>((emit) => {
   *   let word = "";
   *   return {
   *     write(text) {
   *       const parts = (word + text).split(" ");
   *       word = parts.pop()!;
   *       parts.forEach(emit);
   *     },
   *     end: () => emit(word),
   *   };
   * });
   * words.collect(); // => ["to", "be"]
   * ```
   */
  pushThrough<U>(start: (emit: (value: U) => void) => PushTarget<T>): Iter<U> {
    return new PushThroughIter<T, U>(this, start);
  }

  /**
   * A native iterator over the same items, with the runtime's helpers if it has them. Its
   * `return()` closes this one.
   *
   * @example
   * ```ts
   * of(1).toNative().next(); // => { done: false, value: 1 }
   * ```
   */
  toNative(): NativeIterator<T> {
    return this[Symbol.iterator]();
  }

  /**
   * A function that sends each item to a callback until that returns `false`, and then closes the
   * iterator. Never returns on endless input unless the callback stops it.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * count().toPush()((n) => seen.push(n) < 2);
   * seen; // => [0, 1]
   * ```
   */
  toPush(): Push<T> {
    return toPush(readerOf(this));
  }
}
