import { checkFunction } from "../../../contract/checks.js";
import { SKIP, type Skip } from "../../../contract/signals.js";
import type { Source } from "../../../contract/types.js";
import { Err, Ok, type Result } from "../../../values/index.js";
import { checkResult } from "../../../values/invalid.js";
import { kindOf } from "../../../values/tag.js";
import { Transform } from "../../core/transform.js";

/** An adapter of `Result`s whose callback gets what one of the two variants holds. */
export abstract class ResultTransform<T, E, out Out, Answer> extends Transform<
  Result<T, E>,
  Out,
  Answer
> {
  private readonly fn: (content: never) => Answer;

  constructor(
    private readonly method: string,
    source: Source<Result<T, E>>,
    private readonly variant: "ok" | "err",
    fn: (content: never) => Answer,
  ) {
    super(method, source);
    this.fn = checkFunction(this, method, "fn", fn);
  }

  /** @internal */
  override $ask(item: Result<T, E>): Answer {
    const { fn } = this;
    if (checkResult(this.method, "each item", item).kind !== this.variant)
      return undefined as Answer;
    return fn((item.kind === "ok" ? item.value : item.error) as never);
  }
}

/**
 * The iterator of {@link Iter.mapOk}.
 *
 * @example
 * ```ts
 * new MapOkIter([Ok(1)], String).collect(); // => [Ok("1")]
 * ```
 */
export class MapOkIter<T, out E, out U> extends ResultTransform<T, E, Result<U, E>, U> {
  constructor(source: Source<Result<T, E>>, fn: (value: T) => U) {
    super("mapOk", source, "ok", fn);
  }

  /** @internal */
  $accept(item: Result<T, E>, mapped: U): Result<U, E> {
    return item.kind === "ok" ? Ok(mapped) : item;
  }
}

/**
 * The iterator of {@link Iter.mapErr}.
 *
 * @example
 * ```ts
 * new MapErrIter([Err(1)], String).collect(); // => [Err("1")]
 * ```
 */
export class MapErrIter<out T, E, out F> extends ResultTransform<T, E, Result<T, F>, F> {
  constructor(source: Source<Result<T, E>>, fn: (error: E) => F) {
    super("mapErr", source, "err", fn);
  }

  /** @internal */
  $accept(item: Result<T, E>, mapped: F): Result<T, F> {
    return item.kind === "err" ? Err(mapped) : item;
  }
}

/**
 * The iterator of {@link Iter.andThen}.
 *
 * @example
 * ```ts
 * new AndThenIter([Ok(1)], Err).collect(); // => [Err(1)]
 * ```
 */
export class AndThenIter<T, out U, out E> extends ResultTransform<
  T,
  E,
  Result<U, E>,
  Result<U, E>
> {
  constructor(source: Source<Result<T, E>>, fn: (value: T) => Result<U, E>) {
    super("andThen", source, "ok", fn);
  }

  /** @internal */
  $accept(item: Result<T, E>, next: Result<U, E>): Result<U, E> {
    return item.kind === "ok" ? checkResult("andThen", "fn's result", next) : item;
  }
}

/**
 * The iterator of {@link Iter.filterOk}.
 *
 * @example
 * ```ts
 * new FilterOkIter([Ok(0), Ok(1)], Boolean).collect(); // => [Ok(1)]
 * ```
 */
export class FilterOkIter<out T, out E> extends ResultTransform<
  T,
  E,
  Result<T, E>,
  boolean | Result<boolean, E>
> {
  constructor(source: Source<Result<T, E>>, fn: (value: T) => boolean | Result<boolean, E>) {
    super("filterOk", source, "ok", fn);
  }

  /** @internal */
  $accept(item: Result<T, E>, verdict: boolean | Result<boolean, E>): Result<T, E> | Skip {
    if (item.kind === "err") return item;
    if (kindOf(verdict) === "err") return verdict as Err<E>;
    const keep = kindOf(verdict) === "ok" ? (verdict as Ok<boolean>).value : verdict;
    return keep ? item : SKIP;
  }
}
