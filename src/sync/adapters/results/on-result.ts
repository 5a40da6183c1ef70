import { checkTest } from "../../../contract/callbacks.js";
import { checkFunction, type Owner } from "../../../contract/checks.js";
import { SKIP } from "../../../contract/signals.js";
import type { Source } from "../../../contract/types.js";
import { holds } from "../../../values/answers.js";
import { Err, Ok, type Result } from "../../../values/index.js";
import { checkResult } from "../../../values/invalid.js";
import { type AnyResult, withError } from "../../../values/result.js";
import { kindOf } from "../../../values/tag.js";
import { type Rule, Transform } from "../../core/transform.js";

/** The `ask` of a rule whose callback gets what one variant of a `Result` holds. */
function askAbout<Answer>(
  variant: "ok" | "err",
  method: string,
  fn: (content: never) => Answer,
): (item: AnyResult) => Answer {
  return (item) => {
    if (checkResult(method, "each item", item).kind !== variant) return undefined as Answer;
    return fn((item.kind === "ok" ? item.value : item.error) as never);
  };
}

export function mapOkRule<T, E, U>(
  owner: Owner,
  fn: (value: T) => U,
): Rule<Result<T, E>, Result<U, E>, U> {
  return {
    ask: askAbout("ok", "mapOk", checkFunction(owner, "mapOk", "fn", fn)),
    accept: (item, mapped) => (item.kind === "ok" ? Ok(mapped) : item),
  };
}

/**
 * The iterator of {@link Iter.mapOk}.
 *
 * @example
 * ```ts
 * new MapOkIter([Ok(1)], String).collect(); // => [Ok("1")]
 * ```
 */
export class MapOkIter<T, out E, out U> extends Transform<Result<T, E>, Result<U, E>> {
  constructor(source: Source<Result<T, E>>, fn: (value: T) => U) {
    super("mapOk", source);
    this.$rule = mapOkRule(this, fn);
  }
}

export function mapErrRule<T, E, F>(
  owner: Owner,
  fn: (error: E) => F,
): Rule<Result<T, E>, Result<T, F>, F> {
  return {
    ask: askAbout("err", "mapErr", checkFunction(owner, "mapErr", "fn", fn)),
    accept: (item, mapped) => (item.kind === "err" ? withError(item, mapped) : item),
  };
}

/**
 * The iterator of {@link Iter.mapErr}.
 *
 * @example
 * ```ts
 * new MapErrIter([Err(1)], String).collect(); // => [Err("1")]
 * ```
 */
export class MapErrIter<out T, E, out F> extends Transform<Result<T, E>, Result<T, F>> {
  constructor(source: Source<Result<T, E>>, fn: (error: E) => F) {
    super("mapErr", source);
    this.$rule = mapErrRule(this, fn);
  }
}

export function andThenRule<T, U, E>(
  owner: Owner,
  fn: (value: T) => Result<U, E>,
): Rule<Result<T, E>, Result<U, E>, Result<U, E>> {
  return {
    ask: askAbout("ok", "andThen", checkFunction(owner, "andThen", "fn", fn)),
    accept: (item, next) =>
      item.kind === "ok" ? checkResult("andThen", "fn's result", next) : item,
  };
}

/**
 * The iterator of {@link Iter.andThen}.
 *
 * @example
 * ```ts
 * new AndThenIter([Ok(1)], Err).collect(); // => [Err(1)]
 * ```
 */
export class AndThenIter<T, out U, out E> extends Transform<Result<T, E>, Result<U, E>> {
  constructor(source: Source<Result<T, E>>, fn: (value: T) => Result<U, E>) {
    super("andThen", source);
    this.$rule = andThenRule(this, fn);
  }
}

export function filterOkRule<T, E>(
  owner: Owner,
  fn: (value: T) => boolean | Result<boolean, E>,
): Rule<Result<T, E>, Result<T, E>> {
  return {
    ask: askAbout("ok", "filterOk", checkTest(owner, "filterOk", fn, "fn")),
    accept(item, verdict) {
      if (item.kind === "err") return item;
      if (kindOf(verdict) === "err") return verdict as Err<E>;
      const keep = kindOf(verdict) === "ok" ? (verdict as Ok<boolean>).value : verdict;
      return holds("filterOk", keep) ? item : SKIP;
    },
  };
}

/**
 * The iterator of {@link Iter.filterOk}.
 *
 * @example
 * ```ts
 * new FilterOkIter([Ok(0), Ok(1)], Boolean).collect(); // => [Ok(1)]
 * ```
 */
export class FilterOkIter<out T, out E> extends Transform<Result<T, E>, Result<T, E>> {
  constructor(source: Source<Result<T, E>>, fn: (value: T) => boolean | Result<boolean, E>) {
    super("filterOk", source);
    this.$rule = filterOkRule(this, fn);
  }
}
