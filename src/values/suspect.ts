import type { AnyResult } from "./result.js";
import { Option } from "./statics.js";

// A callback that is probably a mistake, but that a program may be right with, compiles and runs. An overload
// that is marked as deprecated takes it first, so that an editor strikes the call through and says what to write.

/** Parameters that rule an overload out if `T` is `any` or `never`, which would fit any bound. */
export type OnlyIfKnown<T> = 0 extends 1 & T ? [never] : [T] extends [never] ? [never] : [];

/** An `Option` or a `Result`. */
export type Wrapped = Option<unknown> | AnyResult;

/** An answer that is an object, and so counts as true whatever it holds. */
export type AlwaysTrue = Wrapped | PromiseLike<unknown>;

/** The same, for a test whose answer is awaited. */
export type AlwaysTrueAwaited = Wrapped | PromiseLike<Wrapped>;

/**
 * Parameters that rule an overload out unless `T` is a union. A method with overloads can be called on
 * `Iter<A> | Iter<B>` only through one that both have alike, so each that could be called so has such a one.
 */
export type OnlyIfUnion<T, Whole = T> = (
  T extends unknown ? ([Whole] extends [T] ? never : T) : never
) extends never
  ? [never]
  : [];
