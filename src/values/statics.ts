import { type NotAsync, unawaited } from "./answers.js";
import { type AnyStop, gen, type StopError, type Take } from "./gen.js";
import { checkOption, checkResult, invalid } from "./invalid.js";
import { membersOf, shapedLike } from "./members.js";
import { None, Some, type SomeOf } from "./option.js";
import { type AnyResult, Err, type ErrOf, Ok, type OkOf, unmarked } from "./result.js";
import { hasMethods, kindOf } from "./tag.js";

/** A value or nothing. Its own fields are `kind` and, on a `Some`, `value`. */
export type Option<T> = Some<T> | None;

/** A success or a failure. Its own fields are `kind`, and `value` or `error`. */
export type Result<T, E = Error> = Ok<T> | Err<E>;

/** The functions on `Option`. */
export interface OptionStatics {
  /**
   * `None` for `null` and `undefined`, and `Some` for anything else.
   *
   * @example
   * ```ts
   * Option.fromNullable(0); // => Some(0)
   * ```
   */
  fromNullable<T>(value: T): Option<NonNullable<T>>;

  /**
   * All the values, or `None` if one is missing. A tuple or a record keeps its types.
   *
   * @example
   * ```ts
   * Option.all([Some(1), Some("a")]); // => Some([1, "a"])
   * Option.all({ host: Some("a"), port: None }); // => None
   * ```
   */
  all<Os extends readonly Option<unknown>[] | []>(
    options: Os,
  ): Option<{ -readonly [K in keyof Os]: SomeOf<Os[K]> }>;
  all<Os extends object & { [K in keyof Os]-?: Option<unknown> }>(
    options: Os,
  ): Option<{ -readonly [K in keyof Os]: SomeOf<Os[K]> }>;
  all<T>(options: Iterable<Option<T>>): Option<T[]>;

  /**
   * Whether `value` is an `Option`, from this or any other copy of the package.
   *
   * @example
   * ```ts
   * Option.is(None); // => true
   * ```
   */
  is(value: unknown): value is Option<unknown>;

  /**
   * Rebuilds an `Option` after JSON or `structuredClone`. What it holds is left as it is.
   *
   * @example
   * ```ts
   * Option.revive(JSON.parse('{"kind":"some","value":1}')); // => Some(1)
   * ```
   */
  revive<T = unknown>(plain: unknown): Option<T>;
}

/**
 * Always `Actual`, but the compiler infers through `Shape`. So the type that a caller expects reaches what a
 * generator returns, and `Err("funds")` keeps its literal type. Only the first overload that is tried can do that.
 */
type Hint<R, Shape, Actual> = ([R, 0] extends [unknown, 1] ? Shape : unknown) &
  [Actual][[R] extends [unknown] ? 0 : never];

/** The functions on `Result`. */
export interface ResultStatics {
  /**
   * Runs `fn`, and turns a throw into an `Err`. For an async function, use `tryAsync`.
   *
   * @example
   * ```ts
   * Result.try(() => JSON.parse("{")).isErr(); // => true
   * ```
   */
  try<T, Finally = never>(fn: NotAsync<[], T, Finally, "use Result.tryAsync">): Result<T, unknown>;

  /**
   * Runs `fn` and waits for it, and turns a throw or a rejection into an `Err`.
   *
   * @example
   * ```ts
   * await Result.tryAsync(async () => BigInt("12")); // => Ok(12n)
   * ```
   */
  tryAsync<T>(fn: () => T | PromiseLike<T>): Promise<Result<T, unknown>>;

  /**
   * Waits for `promise`, and turns a rejection into an `Err`.
   *
   * @example
   * ```ts
   * await Result.fromPromise(Promise.reject("boom")); // => Err("boom")
   * ```
   */
  fromPromise<T>(promise: PromiseLike<T>): Promise<Result<T, unknown>>;

  /**
   * All the values, or the first `Err`. A tuple or a record keeps its types.
   *
   * @example
   * ```ts
   * Result.all([Ok(1), Err("boom"), Err("later")]); // => Err("boom")
   * Result.all({ host: Ok("a"), port: Ok(80) }); // => Ok({ host: "a", port: 80 })
   * ```
   */
  all<Rs extends readonly AnyResult[] | []>(
    results: Rs,
  ): Result<{ -readonly [K in keyof Rs]: OkOf<Rs[K]> }, ErrOf<Rs[number]>>;
  all<Rs extends object & { [K in keyof Rs]-?: AnyResult }>(
    results: Rs,
  ): Result<{ -readonly [K in keyof Rs]: OkOf<Rs[K]> }, ErrOf<Rs[keyof Rs]>>;
  all<R extends AnyResult>(results: Iterable<R>): Result<OkOf<R>[], ErrOf<R>>;

  /**
   * Runs a generator with early return: `yield* take(result)` gives the value of an `Ok`, and stops at an
   * `Err`, running `finally` and `using` on the way. The error types add up. A throw passes through. An
   * async generator gives a promise, and there `take` also accepts a promise of a Result.
   *
   * @example
   * ```ts
   * const parse = (text: string) => Result.try(() => BigInt(text)).mapErr(() => "no number");
   * const total = Result.gen(function* (take) {
   *   return Ok((yield* take(parse("1"))) + (yield* take(parse("x"))));
   * });
   * total; // => Err("no number")
   * ```
   */
  gen<R extends AnyResult, S extends AnyStop = never>(
    fn: (
      take: Take,
    ) => Generator<S, R, unknown> | ([R] extends [symbol] ? AsyncGenerator<S, R, unknown> : never),
  ): Hint<R, R | Promise<R>, Result<OkOf<R>, StopError<S> | ErrOf<R>>>;
  gen<R extends AnyResult, S extends AnyStop = never>(
    fn: (take: Take) => AsyncGenerator<S, R, unknown>,
  ): Promise<Result<OkOf<R>, StopError<S> | ErrOf<R>>>;

  /**
   * Whether `value` is a `Result`, from this or any other copy of the package.
   *
   * @example
   * ```ts
   * Result.is(Some(1)); // => false
   * ```
   */
  is(value: unknown): value is Result<unknown, unknown>;

  /**
   * Rebuilds a `Result` after JSON or `structuredClone`. What it holds is left as it is.
   *
   * @example
   * ```ts
   * Result.revive(structuredClone(Err("boom"))); // => Err("boom")
   * ```
   */
  revive<T = unknown, E = unknown>(plain: unknown): Result<T, E>;
}

/**
 * Functions that make, combine and recognise `Option`s.
 *
 * @example
 * ```ts
 * Option.fromNullable(new Map([["a", 1]]).get("b")); // => None
 * ```
 */
export const Option: OptionStatics = {
  fromNullable: (value) => (value == null ? None : Some(value)),

  all(options: object): Option<never> {
    const values: unknown[] = [];
    for (const option of membersOf<Option<unknown>>("Option.all", options)) {
      if (checkOption("Option.all", "each item", option).kind === "none") return None;
      values.push(option.value);
    }
    return Some(shapedLike(options, values));
  },

  is: (value): value is Option<unknown> =>
    (kindOf(value) === "some" || kindOf(value) === "none") && hasMethods(value),

  revive<T>(plain: unknown): Option<T> {
    const option = checkOption("Option.revive", "plain", plain as Option<T>);
    return option.kind === "some" ? Some(option.value) : None;
  },
};

/**
 * Functions that make, combine and recognise `Result`s.
 *
 * @example
 * ```ts
 * Result.try(() => BigInt("12")); // => Ok(12n)
 * ```
 */
export const Result: ResultStatics = {
  try<T>(fn: () => unknown): Result<T, unknown> {
    if (typeof fn !== "function") throw invalid(TypeError, "Result.try", "fn", "a function", fn);
    let value: unknown;
    try {
      value = fn();
    } catch (error) {
      return Err(error);
    }
    return Ok(unawaited("Result.try", value, "use Result.tryAsync") as T);
  },

  async tryAsync(fn) {
    if (typeof fn !== "function")
      throw invalid(TypeError, "Result.tryAsync", "fn", "a function", fn);
    return Result.fromPromise(new Promise((resolve) => resolve(fn())));
  },

  fromPromise(promise) {
    if (typeof promise?.then !== "function") {
      throw invalid(TypeError, "Result.fromPromise", "promise", "a promise", promise);
    }
    return Promise.resolve(promise).then((value) => Ok(value), Err);
  },

  gen: gen as ResultStatics["gen"],

  all(results: object): Result<never, never> {
    const values: unknown[] = [];
    let failure: Err<never> | undefined;
    try {
      for (const item of membersOf<AnyResult>("Result.all", results)) {
        const result = checkResult("Result.all", "each item", item);
        if (result.kind === "err") return (failure = unmarked(result as Err<never>));
        values.push(result.value);
      }
    } catch (error) {
      // Leaving the loop closes an iterator, and a failure of that must not replace the `Err`.
      if (failure === undefined) throw error;
    }
    return failure ?? Ok(shapedLike(results, values));
  },

  is: (value): value is AnyResult =>
    (kindOf(value) === "ok" || kindOf(value) === "err") && hasMethods(value),

  revive<T, E>(plain: unknown): Result<T, E> {
    const result = checkResult("Result.revive", "plain", plain as Result<T, E>);
    return result.kind === "ok" ? Ok(result.value) : Err(result.error);
  },
};
