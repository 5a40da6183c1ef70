import { AWAIT_IT, type Effect, holds, unawaited, type Verdict } from "./answers.js";
import { isAsyncFunction, notAsync } from "./invalid.js";
import { Err, Ok } from "./result.js";
import { asPrimitive, contents, type Inspect, INSPECT, inspectWrapped } from "./show.js";
import type { Option, Result } from "./statics.js";
import { inheriting } from "./tag.js";
import { UnwrapError } from "./unwrap-error.js";

/** The type inside the `Some` members of a union. */
export type SomeOf<O> = O extends { kind: "some"; value: infer T } ? T : never;

type AnyOption = Some<unknown> | None;

function passes(method: string, option: AnyOption, predicate: (value: never) => Verdict): boolean {
  if (isAsyncFunction(predicate)) throw notAsync(method, "predicate");
  return option.kind === "some" && holds(method, predicate(option.value as never));
}

// Each method types its own `this`, so that it can be called on any union of Somes and None.
/** The methods that `Some` and `None` share. */
export abstract class OptionMethods {
  /**
   * Whether this holds a value. Narrows both branches.
   *
   * @example
   * ```ts
   * Some(1).isSome(); // => true
   * ```
   */
  isSome(this: AnyOption): this is { kind: "some" } {
    return this.kind === "some";
  }

  /**
   * Whether there is a value and it satisfies `predicate`.
   *
   * @example
   * ```ts
   * of(7).peekable().peek().isSomeAnd((n) => n > 5); // => true
   * ```
   */
  isSomeAnd<O extends AnyOption>(this: O, predicate: (value: SomeOf<O>) => Verdict): boolean;
  isSomeAnd(this: AnyOption, predicate: (value: unknown) => Verdict): boolean {
    return passes("isSomeAnd", this, predicate);
  }

  /**
   * Whether this is `None`. Narrows both branches.
   *
   * @example
   * ```ts
   * None.isNone(); // => true
   * ```
   */
  isNone(this: AnyOption): this is None {
    return this.kind === "none";
  }

  /**
   * Gives the value, and throws {@link UnwrapError} on `None`.
   *
   * @example
   * ```ts
   * Some(1).unwrap(); // => 1
   * ```
   */
  unwrap<O extends AnyOption>(this: O): SomeOf<O> {
    return this.expect("called unwrap on None");
  }

  /**
   * Gives the value, and throws {@link UnwrapError} with `message` on `None`.
   *
   * @example
   * ```ts
   * Some(8080).expect("a port is set"); // => 8080
   * ```
   */
  expect<O extends AnyOption>(this: O, message: string): SomeOf<O> {
    if (this.kind === "none") throw new UnwrapError(message);
    return this.value as SomeOf<O>;
  }

  /**
   * The value, or `fallback`.
   *
   * @example
   * ```ts
   * None.unwrapOr(0); // => 0
   * ```
   */
  unwrapOr<O extends AnyOption, U = SomeOf<O>>(this: O, fallback: U): SomeOf<O> | U {
    return this.kind === "some" ? (this.value as SomeOf<O>) : fallback;
  }

  /**
   * The value, or what `fallback` returns.
   *
   * @example
   * ```ts
   * None.unwrapOrElse(() => 0); // => 0
   * ```
   */
  unwrapOrElse<O extends AnyOption, U>(this: O, fallback: () => U): SomeOf<O> | U {
    return this.kind === "some" ? (this.value as SomeOf<O>) : fallback();
  }

  /**
   * Transforms the value, if there is one.
   *
   * @example
   * ```ts
   * Some(2).map((n) => n * 10); // => Some(20)
   * ```
   */
  map<O extends AnyOption, U>(this: O, fn: (value: SomeOf<O>) => U): Option<U> {
    return this.kind === "some" ? Some(fn(this.value as SomeOf<O>)) : None;
  }

  /**
   * Calls `fn` with the value, if there is one, and passes this on.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * Some(2).tap((n) => seen.push(n)); // => Some(2)
   * ```
   */
  tap<O extends AnyOption>(this: O, fn: (value: SomeOf<O>) => Effect): O {
    if (this.kind === "some") unawaited("tap", fn(this.value as SomeOf<O>), AWAIT_IT);
    return this;
  }

  /**
   * Continues with a step that may itself give nothing.
   *
   * @example
   * ```ts
   * Some([7]).andThen((list) => Option.fromNullable(list.at(1))); // => None
   * ```
   */
  andThen<O extends AnyOption, U = never>(this: O, fn: (value: SomeOf<O>) => Option<U>): Option<U>;
  andThen<O extends AnyOption, Next extends AnyOption>(
    this: O,
    fn: (value: SomeOf<O>) => Next,
  ): Option<SomeOf<Next>>;
  andThen(this: AnyOption, fn: (value: unknown) => AnyOption): AnyOption {
    return this.kind === "some" ? fn(this.value) : None;
  }

  /**
   * Keeps the value only if `predicate` holds. A type guard narrows it.
   *
   * @example
   * ```ts
   * Some(3).filter((n) => n > 5); // => None
   * ```
   */
  filter<O extends AnyOption, S extends SomeOf<O>>(
    this: O,
    predicate: (value: SomeOf<O>) => value is S,
  ): Option<S>;
  filter<O extends AnyOption>(this: O, predicate: (value: SomeOf<O>) => Verdict): Option<SomeOf<O>>;
  filter(this: AnyOption, predicate: (value: unknown) => Verdict): AnyOption {
    return passes("filter", this, predicate) ? this : None;
  }

  /**
   * This if it holds a value, or else `other`.
   *
   * @example
   * ```ts
   * None.or(Some(2)); // => Some(2)
   * ```
   */
  or<O extends AnyOption, U = never>(this: O, other: Option<U>): Option<SomeOf<O> | U>;
  or<O extends AnyOption, Other extends AnyOption>(
    this: O,
    other: Other,
  ): Option<SomeOf<O | Other>>;
  or(this: AnyOption, other: AnyOption): AnyOption {
    return this.kind === "some" ? this : other;
  }

  /**
   * This if it holds a value, or else what `fn` returns.
   *
   * @example
   * ```ts
   * None.orElse(() => Some(2)); // => Some(2)
   * ```
   */
  orElse<O extends AnyOption, U = never>(this: O, fn: () => Option<U>): Option<SomeOf<O> | U>;
  orElse<O extends AnyOption, Other extends AnyOption>(
    this: O,
    fn: () => Other,
  ): Option<SomeOf<O | Other>>;
  orElse(this: AnyOption, fn: () => AnyOption): AnyOption {
    return this.kind === "some" ? this : fn();
  }

  /**
   * Runs the arm for this variant.
   *
   * @example
   * ```ts
   * Some(2).match({ some: (n) => `got ${n}`, none: () => "nothing" }); // => "got 2"
   * ```
   */
  match<O extends AnyOption, A, B = A>(
    this: O,
    arms: { some: (value: SomeOf<O>) => A; none: () => B },
  ): A | B {
    return this.kind === "some" ? arms.some(this.value as SomeOf<O>) : arms.none();
  }

  /**
   * Turns `Some` into `Ok`, and `None` into `Err(error)`.
   *
   * @example
   * ```ts
   * None.okOr("missing"); // => Err("missing")
   * ```
   */
  okOr<O extends AnyOption, E>(this: O, error: E): Result<SomeOf<O>, E> {
    return this.kind === "some" ? Ok(this.value as SomeOf<O>) : Err(error);
  }

  /**
   * `okOr`, with an error that is made only if it is needed.
   *
   * @example
   * ```ts
   * None.okOrElse(() => "missing"); // => Err("missing")
   * ```
   */
  okOrElse<O extends AnyOption, E>(this: O, fn: () => E): Result<SomeOf<O>, E> {
    return this.kind === "some" ? Ok(this.value as SomeOf<O>) : Err(fn());
  }

  /** `Some(1)` or `None`. */
  toString(this: AnyOption): string {
    return this.kind === "some" ? `Some(${contents(this.value)})` : "None";
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    return asPrimitive(this, hint);
  }

  /** @internal */
  [INSPECT](this: AnyOption, depth: number | null, options: object, inspect: Inspect): string {
    if (this.kind === "none") return "None";
    return inspectWrapped("Some", this.value, depth, options, inspect);
  }
}

/** An {@link Option} that holds a value. It is also an `IteratorResult` that is not done. */
export interface Some<out T> extends OptionMethods {
  readonly kind: "some";
  readonly value: T;
  readonly done: false;
}

/** The {@link Option} that holds nothing. It is also an `IteratorResult` that is done. */
export interface None extends OptionMethods {
  readonly kind: "none";
  readonly value: undefined;
  readonly done: true;
}

const SomeOption = /* @__PURE__ */ inheriting(
  OptionMethods,
  class SomeOption<T> {
    readonly kind = "some";
    readonly value: T;

    constructor(value: T) {
      this.value = value;
    }

    get done(): false {
      return false;
    }
  },
);

class NoneOption extends OptionMethods implements None {
  readonly kind = "none";

  get value(): undefined {
    return undefined;
  }

  get done(): true {
    return true;
  }
}

/**
 * Wraps a value. Any value will do, `undefined` too.
 *
 * @example
 * ```ts
 * Some(undefined).isSome(); // => true
 * ```
 */
export function Some<T>(value: T): Some<T> {
  return new SomeOption(value) as Some<T>;
}

/**
 * The absence of a value. Test for it with `isNone()`, not `===`: each copy of the package has
 * its own.
 *
 * @example
 * ```ts
 * exhausted().next(); // => None
 * ```
 */
export const None: None = /* @__PURE__ */ Object.freeze(/* @__PURE__ */ new NoneOption());
