import type { AsyncItemOf, AsyncSource, Awaitable } from "../../contract/async-types.js";
import {
  FlatMapConcurrentIter,
  MapConcurrentIter,
  PrefetchIter,
  ThrottleIter,
  TimeoutIter,
  YieldEveryIter,
} from "../adapters/index.js";
import type { ConcurrencyOptions } from "../adapters/map-concurrent.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

/** The adapters that only `AsyncIter` has: they overlap waits, or bound them. */
export abstract class AsyncTiming<out T> extends AsyncProtocol<T> {
  /**
   * Transforms several items at once. From the first pull it reads ahead, and has at most
   * `concurrency + buffer` items in hand, running or finished.
   *
   * In order, it gives the items and the error that `map` would. A callback whose result is no longer wanted has its `signal`
   * aborted. The pipeline's cleanups wait for every callback, so one that may never settle has to heed that.
   *
   * @example
   * ```ts
   * const doubled = fromAsync(range(3)).mapConcurrent(async (n) => n * 2, { concurrency: 2 });
   * await doubled.collect(); // => [0, 2, 4]
   * ```
   */
  mapConcurrent<U>(
    fn: (value: T, signal: AbortSignal) => U,
    options: ConcurrencyOptions,
  ): AsyncIter<Awaited<U>>;
  mapConcurrent(
    fn: (value: T, signal: AbortSignal) => unknown,
    options: ConcurrencyOptions,
  ): AsyncIter<unknown> {
    return new MapConcurrentIter(this, fn, options);
  }

  /**
   * Reads up to `concurrency` of the sources that `fn` gives at once, and yields their items as they
   * arrive. From the first pull it reads one item ahead on each.
   *
   * `fn` is waited for as in `mapConcurrent`, and an array that it has given is read to its end. At a failure, every other source
   * is closed, with its `signal` aborted, and the error is thrown after the items that arrived before it.
   *
   * @example
   * ```ts
   * const pages = fromAsync([1, 2]).flatMapConcurrent(async (n) => [n, -n], { concurrency: 2 });
   * await pages.sorted().collect(); // => [-2, -1, 1, 2]
   * ```
   */
  flatMapConcurrent<Inner extends AsyncSource<unknown> & object>(
    fn: (value: T, signal: AbortSignal) => Awaitable<Inner>,
    options: Pick<ConcurrencyOptions, "concurrency">,
  ): AsyncIter<AsyncItemOf<Inner>> {
    return new FlatMapConcurrentIter(this, fn, options);
  }

  /**
   * From the first pull, reads up to `size` items ahead while the consumer is busy. An error comes
   * after the items that were read before it.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).prefetch(2).collect(); // => [0, 1, 2]
   * ```
   */
  prefetch(size: number): AsyncIter<T> {
    return new PrefetchIter<T>(this, size);
  }

  /**
   * Gives at most `limit` items in any stretch of `intervalMs`. It waits before it pulls, and drops
   * nothing. Before `mapConcurrent`, it limits the calls, but it does not count the retries inside one.
   *
   * @example
   * ```ts
   * await fromAsync(range(3)).throttle(2, 10).collect(); // => [0, 1, 2]
   * ```
   */
  throttle(limit: number, intervalMs: number): AsyncIter<T> {
    return new ThrottleIter<T>(this, limit, intervalMs);
  }

  /**
   * Lets timers, I/O and painting run once the pipeline has been busy for `ms`, even if its source is
   * always ready. It does so between items, so put it before a filter that drops most of them. `withSignal` does it too, every 10 ms.
   *
   * @example
   * ```ts
   * let isDue = false;
   * setTimeout(() => (isDue = true), 1);
   * await fromAsync(count()).yieldEvery(8).some(() => isDue); // => true
   * ```
   */
  yieldEvery(ms: number): AsyncIter<T> {
    return new YieldEveryIter<T>(this, ms);
  }

  /**
   * Closes the pipeline and throws an error named `TimeoutError` if one read takes longer than
   * `ms`. The time that the consumer spends between reads does not count. The error waits at most 50 ms
   * for the cleanup, which goes on, and which `close()` waits for. A source that has ended or failed has
   * not timed out: its outcome comes after its cleanup, or when that has taken `ms`. So does that of an early exit.
   *
   * @example
   * ```ts
   * const silent = channel().iter.timeout(5);
   * await silent.next().catch((error) => error.name); // => "TimeoutError"
   * ```
   */
  timeout(ms: number): AsyncIter<T> {
    return new TimeoutIter<T>(this, ms);
  }
}
