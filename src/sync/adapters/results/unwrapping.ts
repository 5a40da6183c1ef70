import { quietly } from "../../../contract/closing.js";
import { END, SKIP } from "../../../contract/signals.js";
import type { Source } from "../../../contract/types.js";
import { None, type Option, type Result, Some } from "../../../values/index.js";
import { checkResult } from "../../../values/invalid.js";
import { passOver } from "../../../values/tag.js";
import { type Rule, Transform } from "../../core/transform.js";

export function oksRule<T>(): Rule<Result<T, unknown>, T> {
  return {
    accept(item) {
      checkResult("oks", "each item", item);
      if (item.kind === "ok") return item.value;
      passOver(item);
      return SKIP;
    },
  };
}

/**
 * The iterator of {@link Iter.oks}.
 *
 * @example
 * ```ts
 * new OksIter([Ok(1), Err(2)]).collect(); // => [1]
 * ```
 */
export class OksIter<out T> extends Transform<Result<T, unknown>, T> {
  constructor(source: Source<Result<T, unknown>>) {
    super("oks", source);
    this.$rule = oksRule();
  }
}

export function errsRule<E>(): Rule<Result<unknown, E>, E> {
  return {
    accept(item) {
      checkResult("errs", "each item", item);
      return item.kind === "err" ? item.error : SKIP;
    },
  };
}

/**
 * The iterator of {@link Iter.errs}.
 *
 * @example
 * ```ts
 * new ErrsIter([Ok(1), Err(2)]).collect(); // => [2]
 * ```
 */
export class ErrsIter<out E> extends Transform<Result<unknown, E>, E> {
  constructor(source: Source<Result<unknown, E>>) {
    super("errs", source);
    this.$rule = errsRule();
  }
}

export function orThrowRule<T>(): Rule<Result<T, unknown>, T> {
  return {
    accept(item) {
      checkResult("orThrow", "each item", item);
      if (item.kind === "err") throw item.error;
      return item.value;
    },
  };
}

/**
 * The iterator of {@link Iter.orThrow}.
 *
 * @example
 * ```ts
 * new OrThrowIter([Ok(1)]).collect(); // => [1]
 * ```
 */
export class OrThrowIter<out T> extends Transform<Result<T, unknown>, T> {
  constructor(source: Source<Result<T, unknown>>) {
    super("orThrow", source);
    this.$rule = orThrowRule();
  }
}

export function untilErrRule<T, E>(met: { error: Option<E> }): Rule<Result<T, E>, T> {
  return {
    accept(item) {
      checkResult("untilErr", "each item", item);
      if (item.kind === "ok") return item.value;
      met.error = Some(item.error);
      return END;
    },
  };
}

/**
 * The iterator of {@link Iter.untilErr}.
 *
 * @example
 * ```ts
 * new UntilErrIter([Ok(1), Err(2)]).collect(); // => [1]
 * ```
 */
export class UntilErrIter<out T, out E> extends Transform<Result<T, E>, T> {
  private readonly met: { error: Option<E> } = { error: None };

  constructor(source: Source<Result<T, E>>) {
    super("untilErr", source);
    this.$rule = untilErrRule(this.met);
  }

  /** The error that ended it, if one has. */
  get error(): Option<E> {
    return this.met.error;
  }

  /** @internal */
  override $cleanUp(): void {
    if (this.met.error.isSome()) quietly(() => super.$cleanUp());
    else super.$cleanUp();
  }
}
