import type { Awaitable } from "../../contract/async-types.js";
import {
  andThenRule,
  errsRule,
  filterOkRule,
  mapErrRule,
  mapOkRule,
  oksRule,
  orThrowRule,
  partitionResults,
  tryCollect,
  tryFilterRule,
  tryFold,
  tryForEach,
} from "../../sync/index.js";
import type { Result } from "../../values/index.js";
import type { AnyResult, ErrOf, OkOf } from "../../values/result.js";
import { AsyncCaughtIter, AsyncTransform, AsyncUntilErrIter } from "../adapters/index.js";
import { consumeAsync } from "../consumers/consume.js";
import type { AsyncIter } from "../core/iter.js";
import { AsyncProtocol } from "../core/protocol.js";

type Results = AsyncProtocol<AnyResult>;

/** The methods of `AsyncIter` for steps that can fail, and for items that are `Result`s. */
export abstract class AsyncFailing<out T> extends AsyncProtocol<T> {
  /**
   * Filters with a test that can fail. Yields `Ok(item)` for each item kept, yields each `Err`, and
   * goes on.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).tryFilter(async (n) => Ok(n > 1)).collect(); // => [Ok(2)]
   * ```
   */
  tryFilter<R extends Result<boolean, unknown>>(
    predicate: (value: T) => Awaitable<R>,
  ): AsyncIter<Result<T, ErrOf<R>>>;
  tryFilter(predicate: never): AsyncIter<AnyResult> {
    return new AsyncTransform<T, AnyResult>(this, tryFilterRule(this, predicate));
  }

  /**
   * Folds with a step that can fail, and stops at the first `Err`. Never resolves on endless input
   * without one.
   *
   * @example
   * ```ts
   * await fromAsync([1, 2]).tryFold(0, async (total, n) => Ok(total + n)); // => Ok(3)
   * ```
   */
  tryFold<A, R extends Result<A, unknown>>(
    initial: A,
    fn: (total: A, value: T) => Awaitable<R>,
  ): Promise<Result<A, ErrOf<R>>>;
  tryFold(initial: unknown, fn: never): Promise<AnyResult> {
    return consumeAsync(this, () => tryFold<T, unknown, unknown>(this, initial, fn));
  }

  /**
   * Calls `fn` with each item, and stops at the first `Err`. Never resolves on endless input
   * without one.
   *
   * @example
   * ```ts
   * await fromAsync(count()).tryForEach(async (n) => (n < 2 ? Ok(undefined) : Err(n))); // => Err(2)
   * ```
   */
  tryForEach<R extends AnyResult>(fn: (value: T) => Awaitable<R>): Promise<Result<void, ErrOf<R>>>;
  tryForEach(fn: never): Promise<AnyResult> {
    return consumeAsync(this, () => tryForEach<T, unknown>(this, fn));
  }

  /**
   * Yields each item as an `Ok`, and turns a throw or a rejection upstream into one last `Err`. The
   * source is then closed.
   *
   * @example
   * ```ts
   * await fromAsync([1]).map(() => Promise.reject("boom")).caught().collect(); // => [Err("boom")]
   * ```
   */
  caught(): AsyncIter<Result<T, unknown>> {
    return new AsyncCaughtIter<T>("caught", this);
  }

  /**
   * Transforms the value of each `Ok`, and passes each `Err` on.
   *
   * @example
   * ```ts
   * await fromAsync([Ok(1)]).mapOk(async (n) => n + 1).collect(); // => [Ok(2)]
   * ```
   */
  mapOk<R extends AnyResult, U>(
    this: AsyncProtocol<R>,
    fn: (value: OkOf<R>) => U,
  ): AsyncIter<Result<Awaited<U>, ErrOf<R>>>;
  mapOk(this: Results, fn: (value: unknown) => unknown): AsyncIter<AnyResult> {
    return new AsyncTransform<AnyResult, AnyResult>(this, mapOkRule(this, fn));
  }

  /**
   * Transforms the error of each `Err`, and passes each `Ok` on.
   *
   * @example
   * ```ts
   * await fromAsync([Err(1)]).mapErr(String).collect(); // => [Err("1")]
   * ```
   */
  mapErr<R extends AnyResult, F>(
    this: AsyncProtocol<R>,
    fn: (error: ErrOf<R>) => F,
  ): AsyncIter<Result<OkOf<R>, Awaited<F>>>;
  mapErr(this: Results, fn: (error: unknown) => unknown): AsyncIter<AnyResult> {
    return new AsyncTransform<AnyResult, AnyResult>(this, mapErrRule(this, fn));
  }

  /**
   * Replaces each `Ok` with the `Result` that `fn` makes of its value. The error types add up.
   *
   * @example
   * ```ts
   * await fromAsync([Ok(1)]).andThen(async (n) => Err(n)).collect(); // => [Err(1)]
   * ```
   */
  andThen<R extends AnyResult, U = never, F = never>(
    this: AsyncProtocol<R>,
    fn: (value: OkOf<R>) => Awaitable<Result<U, F>>,
  ): AsyncIter<Result<U, ErrOf<R> | F>>;
  andThen<R extends AnyResult, Next extends AnyResult>(
    this: AsyncProtocol<R>,
    fn: (value: OkOf<R>) => Awaitable<Next>,
  ): AsyncIter<Result<OkOf<Next>, ErrOf<R> | ErrOf<Next>>>;
  andThen(this: Results, fn: never): AsyncIter<AnyResult> {
    return new AsyncTransform<AnyResult, AnyResult>(this, andThenRule(this, fn));
  }

  /**
   * Keeps each `Err`, and each `Ok` whose value passes `fn`. If `fn` gives an `Err`, that is
   * yielded in the item's place.
   *
   * @example
   * ```ts
   * await fromAsync([Ok(1), Ok(2)]).filterOk(async (n) => n > 1).collect(); // => [Ok(2)]
   * ```
   */
  filterOk<R extends AnyResult, Verdict extends boolean | Result<boolean, unknown>>(
    this: AsyncProtocol<R>,
    fn: (value: OkOf<R>) => Awaitable<Verdict>,
  ): AsyncIter<Result<OkOf<R>, ErrOf<R> | ErrOf<Verdict>>>;
  filterOk(this: Results, fn: never): AsyncIter<AnyResult> {
    return new AsyncTransform<AnyResult, AnyResult>(this, filterOkRule(this, fn));
  }

  /**
   * Yields the value of each `Ok`, and drops each `Err`. The `Err` that ends a reader, such as that of a missing
   * file, is not dropped: its error is thrown.
   *
   * @example
   * ```ts
   * await fromAsync([Ok(1), Err("e")]).oks().collect(); // => [1]
   * ```
   */
  oks<R extends AnyResult>(this: AsyncProtocol<R>): AsyncIter<OkOf<R>>;
  oks(this: Results): AsyncIter<unknown> {
    return new AsyncTransform<AnyResult, unknown>(this, oksRule());
  }

  /**
   * Yields the error of each `Err`, and drops each `Ok`.
   *
   * @example
   * ```ts
   * await fromAsync([Ok(1), Err("e")]).errs().collect(); // => ["e"]
   * ```
   */
  errs<R extends AnyResult>(this: AsyncProtocol<R>): AsyncIter<ErrOf<R>>;
  errs(this: Results): AsyncIter<unknown> {
    return new AsyncTransform<AnyResult, unknown>(this, errsRule());
  }

  /**
   * Yields the value of each `Ok`, and at an `Err` closes and throws the error itself.
   *
   * @example
   * ```ts
   * await Result.fromPromise(fromAsync([Err("e")]).orThrow().collect()); // => Err("e")
   * ```
   */
  orThrow<R extends AnyResult>(this: AsyncProtocol<R>): AsyncIter<OkOf<R>>;
  orThrow(this: Results): AsyncIter<unknown> {
    return new AsyncTransform<AnyResult, unknown>(this, orThrowRule());
  }

  /**
   * Yields values up to the first `Err`, which it consumes and keeps in `error` for after the loop.
   *
   * @example
   * ```ts
   * const numbers = fromAsync([Ok(1), Err("boom")]).untilErr();
   * [await numbers.collect(), numbers.error]; // => [[1], Some("boom")]
   * ```
   */
  untilErr<R extends AnyResult>(this: AsyncProtocol<R>): AsyncUntilErrIter<OkOf<R>, ErrOf<R>>;
  untilErr(this: Results): AsyncUntilErrIter<unknown, unknown> {
    return new AsyncUntilErrIter(this);
  }

  /**
   * All the values, or the first `Err`. Never resolves on endless input without one.
   *
   * @example
   * ```ts
   * await fromAsync([Ok(1), Ok(2)]).tryCollect(); // => Ok([1, 2])
   * ```
   */
  tryCollect<R extends AnyResult>(this: AsyncProtocol<R>): Promise<Result<OkOf<R>[], ErrOf<R>>> {
    return consumeAsync(this, tryCollect<R>);
  }

  /**
   * All the values, and all the errors. Never resolves on endless input.
   *
   * @example
   * ```ts
   * await fromAsync([Ok(1), Err("e")]).partitionResults(); // => [[1], ["e"]]
   * ```
   */
  partitionResults<R extends AnyResult>(this: AsyncProtocol<R>): Promise<[OkOf<R>[], ErrOf<R>[]]> {
    return consumeAsync(this, partitionResults<R>);
  }
}
