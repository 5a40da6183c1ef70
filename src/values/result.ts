import { AWAIT_IT, type Effect, unawaited } from "./answers.js";
import { errorAsData } from "./error-data.js";
import { None, Some } from "./option.js";
import { asPrimitive, contents, type Inspect, INSPECT, inspectWrapped, preview } from "./show.js";
import type { Option, Result } from "./statics.js";
import { endsReader, inheriting, markLast } from "./tag.js";
import { UnwrapError } from "./unwrap-error.js";

/** The type inside the `Ok` members of a union. */
export type OkOf<R> = R extends { kind: "ok"; value: infer T } ? T : never;

/** The type inside the `Err` members of a union. */
export type ErrOf<R> = R extends { kind: "err"; error: infer E } ? E : never;

/** A {@link Result} of any types. */
export type AnyResult = Ok<unknown> | Err<unknown>;

// TypeScript does not narrow a generic `this`, so the methods check the tag and then read through these.
type AsOk<R> = Ok<OkOf<R>>;
type AsErr<R> = Err<ErrOf<R>>;

// Each method types its own `this`, so that it can be called on any union of Oks and Errs.
// Where there are two overloads, the first lets an expected type reach the callback, and the second
// takes a callback whose Oks or Errs differ in type.
/** The methods that `Ok` and `Err` share. */
export abstract class ResultMethods {
  /**
   * Whether this is a success. Narrows both branches.
   *
   * @example
   * ```ts
   * Ok(1).isOk(); // => true
   * ```
   */
  isOk(this: AnyResult): this is { kind: "ok" } {
    return this.kind === "ok";
  }

  /**
   * Whether this is a failure. Narrows both branches.
   *
   * @example
   * ```ts
   * Err("boom").isErr(); // => true
   * ```
   */
  isErr(this: AnyResult): this is { kind: "err" } {
    return this.kind === "err";
  }

  /**
   * Gives the value, and on an `Err` throws {@link UnwrapError} with the error as its `cause`.
   *
   * @example
   * ```ts
   * Ok(1).unwrap(); // => 1
   * ```
   */
  unwrap<R extends AnyResult>(this: R): OkOf<R> {
    if (this.kind === "ok") return (this as AsOk<R>).value;
    return this.expect(`called unwrap on Err(${preview((this as AsErr<R>).error)})`);
  }

  /**
   * Gives the value, and on an `Err` throws the error itself, which `unwrap` would wrap.
   *
   * @example
   * ```ts
   * Result.try(() => Err("boom").orThrow()); // => Err("boom")
   * ```
   */
  orThrow<R extends AnyResult>(this: R): OkOf<R> {
    if (this.kind === "ok") return (this as AsOk<R>).value;
    throw (this as AsErr<R>).error;
  }

  /**
   * Gives the error, and throws {@link UnwrapError} on an `Ok`.
   *
   * @example
   * ```ts
   * Err("boom").unwrapErr(); // => "boom"
   * ```
   */
  unwrapErr<R extends AnyResult>(this: R): ErrOf<R> {
    if (this.kind === "err") return (this as AsErr<R>).error;
    throw new UnwrapError(`called unwrapErr on Ok(${preview((this as AsOk<R>).value)})`);
  }

  /**
   * Like `unwrap`, but the {@link UnwrapError} has `message`.
   *
   * @example
   * ```ts
   * Ok(8080).expect("the port parses"); // => 8080
   * ```
   */
  expect<R extends AnyResult>(this: R, message: string): OkOf<R> {
    if (this.kind === "ok") return (this as AsOk<R>).value;
    throw new UnwrapError(message, { cause: (this as AsErr<R>).error });
  }

  /**
   * The value, or `fallback`.
   *
   * @example
   * ```ts
   * Err("boom").unwrapOr(0); // => 0
   * ```
   */
  unwrapOr<R extends AnyResult, U = OkOf<R>>(this: R, fallback: U): OkOf<R> | U {
    return this.kind === "ok" ? (this as AsOk<R>).value : fallback;
  }

  /**
   * The value, or what `fallback` makes of the error.
   *
   * @example
   * ```ts
   * Err("boom").unwrapOrElse((error) => error.length); // => 4
   * ```
   */
  unwrapOrElse<R extends AnyResult, U>(this: R, fallback: (error: ErrOf<R>) => U): OkOf<R> | U {
    return this.kind === "ok" ? (this as AsOk<R>).value : fallback((this as AsErr<R>).error);
  }

  /**
   * Transforms the value, and passes an `Err` on.
   *
   * @example
   * ```ts
   * Ok(2).map((n) => n * 10); // => Ok(20)
   * ```
   */
  map<R extends AnyResult, U>(this: R, fn: (value: OkOf<R>) => U): Result<U, ErrOf<R>> {
    return this.kind === "ok" ? Ok(fn((this as AsOk<R>).value)) : (this as Err<ErrOf<R>>);
  }

  /**
   * Transforms the error, and passes an `Ok` on.
   *
   * @example
   * ```ts
   * Err("boom").mapErr((error) => error.length); // => Err(4)
   * ```
   */
  mapErr<R extends AnyResult, F>(this: R, fn: (error: ErrOf<R>) => F): Result<OkOf<R>, F> {
    return this.kind === "err"
      ? withError(this, fn((this as AsErr<R>).error))
      : (this as Ok<OkOf<R>>);
  }

  /**
   * Calls `fn` with the value of an `Ok`, and passes this on.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * Ok(2).tap((n) => seen.push(n)); // => Ok(2)
   * ```
   */
  tap<R extends AnyResult>(this: R, fn: (value: OkOf<R>) => Effect): R {
    if (this.kind === "ok") unawaited("tap", fn((this as AsOk<R>).value), AWAIT_IT);
    return this;
  }

  /**
   * Calls `fn` with the error of an `Err`, and passes this on.
   *
   * @example
   * ```ts
   * const log: string[] = [];
   * Err("boom").tapErr((error) => log.push(error)); // => Err("boom")
   * ```
   */
  tapErr<R extends AnyResult>(this: R, fn: (error: ErrOf<R>) => Effect): R {
    if (this.kind === "err") unawaited("tapErr", fn((this as AsErr<R>).error), AWAIT_IT);
    return this;
  }

  /**
   * Continues with a step that may itself fail. The error types add up.
   *
   * @example
   * ```ts
   * Ok(-1).andThen((n) => (n < 0 ? Err("negative") : Ok(n))); // => Err("negative")
   * ```
   */
  andThen<R extends AnyResult, U = never, F = never>(
    this: R,
    fn: (value: OkOf<R>) => Result<U, F>,
  ): Result<U, ErrOf<R> | F>;
  andThen<R extends AnyResult, Next extends AnyResult>(
    this: R,
    fn: (value: OkOf<R>) => Next,
  ): Result<OkOf<Next>, ErrOf<R> | ErrOf<Next>>;
  andThen(this: AnyResult, fn: (value: unknown) => AnyResult): AnyResult {
    return this.kind === "ok" ? fn(this.value) : this;
  }

  /**
   * Recovers from an `Err` with a step that may itself fail.
   *
   * @example
   * ```ts
   * Err("boom").orElse(() => Ok(0)); // => Ok(0)
   * ```
   */
  orElse<R extends AnyResult, U = never, F = never>(
    this: R,
    fn: (error: ErrOf<R>) => Result<U, F>,
  ): Result<OkOf<R> | U, F>;
  orElse<R extends AnyResult, Next extends AnyResult>(
    this: R,
    fn: (error: ErrOf<R>) => Next,
  ): Result<OkOf<R> | OkOf<Next>, ErrOf<Next>>;
  orElse(this: AnyResult, fn: (error: unknown) => AnyResult): AnyResult {
    return this.kind === "err" ? fn(this.error) : this;
  }

  /**
   * Runs the arm for this variant.
   *
   * @example
   * ```ts
   * Ok(2).match({ ok: (n) => `got ${n}`, err: () => "failed" }); // => "got 2"
   * ```
   */
  match<R extends AnyResult, A, B = A>(
    this: R,
    arms: { ok: (value: OkOf<R>) => A; err: (error: ErrOf<R>) => B },
  ): A | B {
    return this.kind === "ok"
      ? arms.ok((this as AsOk<R>).value)
      : arms.err((this as AsErr<R>).error);
  }

  /**
   * The value as an `Option`.
   *
   * @example
   * ```ts
   * Ok(1).ok(); // => Some(1)
   * ```
   */
  ok<R extends AnyResult>(this: R): Option<OkOf<R>> {
    return this.kind === "ok" ? Some((this as AsOk<R>).value) : None;
  }

  /**
   * The error as an `Option`.
   *
   * @example
   * ```ts
   * Ok(1).err(); // => None
   * ```
   */
  err<R extends AnyResult>(this: R): Option<ErrOf<R>> {
    return this.kind === "err" ? Some((this as AsErr<R>).error) : None;
  }

  /** `Ok(1)` or `Err(boom)`. */
  toString(this: AnyResult): string {
    return this.kind === "ok" ? `Ok(${contents(this.value)})` : `Err(${contents(this.error)})`;
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    return asPrimitive(this, hint);
  }

  /** @internal */
  [INSPECT](this: AnyResult, depth: number | null, options: object, inspect: Inspect): string {
    return this.kind === "ok"
      ? inspectWrapped("Ok", this.value, depth, options, inspect)
      : inspectWrapped("Err", this.error, depth, options, inspect);
  }
}

/** A {@link Result} that succeeded. */
export interface Ok<out T> extends ResultMethods {
  readonly kind: "ok";
  readonly value: T;
}

/** A {@link Result} that failed. */
export interface Err<out E> extends ResultMethods {
  readonly kind: "err";
  readonly error: E;
}

const OkResult = /* @__PURE__ */ inheriting(
  ResultMethods,
  class OkResult<T> {
    readonly kind = "ok";
    readonly value: T;

    constructor(value: T) {
      this.value = value;
    }
  },
);

const ErrResult = /* @__PURE__ */ inheriting(
  ResultMethods,
  class ErrResult<E> {
    readonly kind = "err";
    readonly error: E;

    constructor(error: E) {
      this.error = error;
    }

    toJSON(): object {
      return { kind: "err", error: errorAsData(this.error) };
    }
  },
);

/**
 * A success. The value can be anything, and `Ok()` is `Ok(undefined)`. Further arguments, such as those of
 * `items.map(Ok)`, are ignored.
 *
 * @example
 * ```ts
 * Ok(1).value; // => 1
 * ```
 */
export const Ok = function Ok(value: unknown) {
  return new OkResult(value);
} as <T = undefined>(
  // One signature, because `items.map(Ok)` cannot infer through overloads.
  ...args: [value: T, ...ignored: unknown[]] | (undefined extends T ? [] : never)
) => Ok<T>;

/**
 * A failure. The error can be any value.
 *
 * @example
 * ```ts
 * Err("boom").error; // => "boom"
 * ```
 */
export function Err<E>(error: E): Err<E> {
  return new ErrResult(error) as unknown as Err<E>;
}

/** An `Err` of `error` in the place of `failure`. If that has ended a reader, so has this one. */
export function withError<E>(failure: object, error: E): Err<E> {
  return endsReader(failure) ? markLast(Err(error)) : Err(error);
}

/** `failure`, as an answer about a whole reader. Among other answers it is an item like any other. */
export function unmarked<E>(failure: Err<E>): Err<E> {
  return endsReader(failure) ? Err(failure.error) : failure;
}
