import { Tape } from "../../collections/tape.js";
import type { AsyncSource } from "../../contract/async-types.js";
import { ASYNC_DISPOSE } from "../../contract/symbols.js";
import type { NativeAsyncIterator } from "../bridges/native.js";
import type { AsyncIter } from "../core/iter.js";
import { adoptAsync } from "../sources/from.js";
import { AsyncTeeIter } from "./tee.js";

/**
 * The replayable iterable of {@link AsyncIter.memoize}.
 *
 * @example
 * ```ts
 * const memo = new AsyncMemo([1].values());
 * [await memo.iter().sum(), await memo.iter().sum()]; // => [1, 1]
 * ```
 */
export class AsyncMemo<out T> implements AsyncIterable<T> {
  private readonly tape = new Tape<T>();
  private readonly start = this.tape.end;
  private readonly source: AsyncIter<T>;

  constructor(source: AsyncSource<T>) {
    this.source = adoptAsync("memoize", source);
  }

  /** A new iterator from the first item. Closing it leaves the source open for the others. */
  iter(): AsyncIter<T> {
    return new AsyncTeeIter(this.source, this.tape, this.start, { open: Infinity });
  }

  /** Closes the source. The items read so far can still be replayed, and a later reader that wants more throws. */
  close(): Promise<void> {
    this.source.$fate ??= "closed";
    return this[ASYNC_DISPOSE]();
  }

  /** Closes the source at the end of an `await using` block. */
  [ASYNC_DISPOSE](): Promise<void> {
    return this.source[ASYNC_DISPOSE]();
  }

  /** Replays the items for `for await`. */
  [Symbol.asyncIterator](): NativeAsyncIterator<T> {
    return this.iter().toNative();
  }
}
