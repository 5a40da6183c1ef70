import type { Source } from "../../contract/types.js";
import type { Result } from "../../values/index.js";
import type { AnyResult, ErrOf, OkOf } from "../../values/result.js";
import {
  AndThenIter,
  CaughtIter,
  ErrsIter,
  FilterOkIter,
  MapErrIter,
  MapOkIter,
  OksIter,
  OrThrowIter,
  TryFilterIter,
  UntilErrIter,
} from "../adapters/index.js";
import { consume } from "../consumers/collector.js";
import { partitionResults, tryCollect, tryFold, tryForEach } from "../consumers/results.js";
import { Protocol } from "../core/protocol.js";

/** The methods of `Iter` for steps that can fail, and for items that are `Result`s. */
export abstract class Failing<out T> extends Protocol<T> {
  /**
   * Filters with a test that can fail. Yields `Ok(item)` for each item kept, yields each `Err`, and
   * goes on.
   *
   * @example
   * ```ts
   * const results = of(1, -1, 2).tryFilter((n) => (n < 0 ? Err("negative") : Ok(n > 1)));
   * results.collect(); // => [Err("negative"), Ok(2)]
   * ```
   */
  tryFilter<R extends Result<boolean, unknown>>(
    predicate: (value: T) => R,
  ): TryFilterIter<T, ErrOf<R>>;
  tryFilter(predicate: (value: T) => Result<boolean, unknown>): TryFilterIter<T, unknown> {
    return new TryFilterIter(this, predicate);
  }

  /**
   * Folds with a step that can fail, and stops at the first `Err`. Never returns on endless input
   * without one.
   *
   * @example
   * ```ts
   * count().tryFold(0, (total, n) => (total > 5 ? Err(n) : Ok(total + n))); // => Err(4)
   * ```
   */
  tryFold<A, R extends Result<A, unknown>>(
    initial: A,
    fn: (total: A, value: T) => R,
  ): Result<A, ErrOf<R>>;
  tryFold<A>(initial: A, fn: (total: A, value: T) => Result<A, unknown>): AnyResult {
    return consume(this, tryFold(this, initial, fn));
  }

  /**
   * Calls `fn` with each item, and stops at the first `Err`. Never returns on endless input without
   * one.
   *
   * @example
   * ```ts
   * count().tryForEach((n) => (n < 2 ? Ok(undefined) : Err(n))); // => Err(2)
   * ```
   */
  tryForEach<R extends AnyResult>(fn: (value: T) => R): Result<void, ErrOf<R>>;
  tryForEach(fn: (value: T) => AnyResult): AnyResult {
    return consume(this, tryForEach(this, fn));
  }

  /**
   * Yields each item as an `Ok`, and turns a throw upstream into one last `Err`. The source is then closed.
   *
   * @example
   * ```ts
   * of("1", "x", "2").map(BigInt).caught().map((r) => r.kind).collect(); // => ["ok", "err"]
   * ```
   */
  caught(): CaughtIter<T> {
    return new CaughtIter(this);
  }

  /**
   * Transforms the value of each `Ok`, and passes each `Err` on.
   *
   * @example
   * ```ts
   * of(Ok(1), Err("e")).mapOk((n) => n + 1).collect(); // => [Ok(2), Err("e")]
   * ```
   */
  mapOk<R extends AnyResult, U>(
    this: Protocol<R>,
    fn: (value: OkOf<R>) => U,
  ): MapOkIter<OkOf<R>, ErrOf<R>, U> {
    return new MapOkIter(results(this), fn);
  }

  /**
   * Transforms the error of each `Err`, and passes each `Ok` on.
   *
   * @example
   * ```ts
   * of(Ok(1), Err("e")).mapErr((e) => `${e}!`).collect(); // => [Ok(1), Err("e!")]
   * ```
   */
  mapErr<R extends AnyResult, F>(
    this: Protocol<R>,
    fn: (error: ErrOf<R>) => F,
  ): MapErrIter<OkOf<R>, ErrOf<R>, F> {
    return new MapErrIter(results(this), fn);
  }

  /**
   * Replaces each `Ok` with the `Result` that `fn` makes of its value. The error types add up.
   *
   * @example
   * ```ts
   * of(Ok(1), Ok(0)).andThen((n) => (n ? Ok(1 / n) : Err("zero"))).last(); // => Some(Err("zero"))
   * ```
   */
  andThen<R extends AnyResult, U = never, F = never>(
    this: Protocol<R>,
    fn: (value: OkOf<R>) => Result<U, F>,
  ): AndThenIter<OkOf<R>, U, ErrOf<R> | F>;
  andThen<R extends AnyResult, Next extends AnyResult>(
    this: Protocol<R>,
    fn: (value: OkOf<R>) => Next,
  ): AndThenIter<OkOf<R>, OkOf<Next>, ErrOf<R> | ErrOf<Next>>;
  andThen(this: Protocol<AnyResult>, fn: (value: unknown) => AnyResult): unknown {
    return new AndThenIter(this, fn);
  }

  /**
   * Keeps each `Err`, and each `Ok` whose value passes `fn`. If `fn` gives an `Err`, that is
   * yielded in the item's place.
   *
   * @example
   * ```ts
   * of(Ok(1), Err("e"), Ok(2)).filterOk((n) => n > 1).collect(); // => [Err("e"), Ok(2)]
   * ```
   */
  filterOk<R extends AnyResult, Verdict extends boolean | Result<boolean, unknown>>(
    this: Protocol<R>,
    fn: (value: OkOf<R>) => Verdict,
  ): FilterOkIter<OkOf<R>, ErrOf<R> | ErrOf<Verdict>>;
  filterOk(
    this: Protocol<AnyResult>,
    fn: (value: unknown) => boolean | Result<boolean, unknown>,
  ): unknown {
    return new FilterOkIter(this, fn);
  }

  /**
   * Yields the value of each `Ok`, and drops each `Err`. The `Err` that ends a reader, such as that of a missing
   * file, is not dropped: its error is thrown.
   *
   * @example
   * ```ts
   * of(Ok(1), Err("e")).oks().collect(); // => [1]
   * ```
   */
  oks<R extends AnyResult>(this: Protocol<R>): OksIter<OkOf<R>> {
    return new OksIter(results(this));
  }

  /**
   * Yields the error of each `Err`, and drops each `Ok`.
   *
   * @example
   * ```ts
   * of(Ok(1), Err("e")).errs().collect(); // => ["e"]
   * ```
   */
  errs<R extends AnyResult>(this: Protocol<R>): ErrsIter<ErrOf<R>> {
    return new ErrsIter(results(this));
  }

  /**
   * Yields the value of each `Ok`, and at an `Err` closes and throws the error itself.
   *
   * @example
   * ```ts
   * Result.try(() => of(Ok(1), Err("e")).orThrow().collect()); // => Err("e")
   * ```
   */
  orThrow<R extends AnyResult>(this: Protocol<R>): OrThrowIter<OkOf<R>> {
    return new OrThrowIter(results(this));
  }

  /**
   * Yields values up to the first `Err`, which it consumes and keeps in `error` for after the loop.
   *
   * @example
   * ```ts
   * const numbers = of(Ok(1), Err("boom"), Ok(2)).untilErr();
   * numbers.collect(); // => [1]
   * numbers.error; // => Some("boom")
   * ```
   */
  untilErr<R extends AnyResult>(this: Protocol<R>): UntilErrIter<OkOf<R>, ErrOf<R>> {
    return new UntilErrIter(results(this));
  }

  /**
   * All the values, or the first `Err`. Never returns on endless input without one.
   *
   * @example
   * ```ts
   * of(Ok(1), Ok(2)).tryCollect(); // => Ok([1, 2])
   * ```
   */
  tryCollect<R extends AnyResult>(this: Protocol<R>): Result<OkOf<R>[], ErrOf<R>> {
    return consume(this, tryCollect<R>());
  }

  /**
   * All the values, and all the errors. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(Ok(1), Err("e"), Ok(2)).partitionResults(); // => [[1, 2], ["e"]]
   * ```
   */
  partitionResults<R extends AnyResult>(this: Protocol<R>): [OkOf<R>[], ErrOf<R>[]] {
    return consume(this, partitionResults<R>());
  }
}

/** Regroups a union such as `Ok<A> | Err<B> | Err<C>` as one `Result`. Only the type changes. */
function results<R>(iter: Protocol<R>): Source<Result<OkOf<R>, ErrOf<R>>> {
  return iter as Protocol<never>;
}
