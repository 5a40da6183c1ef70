/// <reference lib="esnext.disposable" preserve="true" />
import type { Option } from "../values/index.js";

/**
 * The protocol: `next()` gives `Some(item)` until it gives `None`, and `close()` lets go of
 * whatever the iterator holds.
 *
 * @example
 * ```ts
 * let left = 2;
 * const countdown: Iterator<number> = { next: () => (left > 0 ? Some(left--) : None) };
 * from(countdown).collect(); // => [2, 1]
 * ```
 */
export interface Iterator<out T> {
  /** Gives the next item, or `None` at the end. */
  next(): Option<T>;
  /** Lets go of what it holds. The library calls it once. */
  close?(): void;
}

/**
 * Anything that items can be read from: an `Iter`, an iterable, or an object whose `next()`
 * returns an `Option` or a native result.
 *
 * @example
 * ```ts
 * const total = (source: Source<number>) => from(source).fold(0, (sum, n) => sum + n);
 * total(new Set([1, 2])); // => 3
 * ```
 */
export type Source<T> =
  Iterable<T> | { next(): Step<T>; close?(): void; return?(): unknown; [Symbol.dispose]?(): void };

// Spelled so that `T` is inferred from items only, never from the `value` of a finished step.
export type Step<T> =
  | { kind: "some"; value: T }
  | { kind: "none" }
  | { done?: false; value: NoInfer<T> }
  | { done: true; value: unknown };

/** What a step of either protocol can be. */
export type AnyStep = Option<unknown> | IteratorResult<unknown, unknown>;

/** The item in a step, or in any of a union of steps. */
export type StepItem<S> = S extends { done: true }
  ? never
  : S extends { value: infer T }
    ? T
    : never;

/** The items of a source. */
export type ItemOf<S> =
  S extends Iterable<infer T> ? T : S extends { next(): infer R } ? StepItem<R> : never;

/** A tuple with one item from each source. */
export type ItemsOf<Sources> = { -readonly [K in keyof Sources]: ItemOf<Sources[K]> };

/** One source for each place in a row. */
export type SourcesOf<Row> = { [K in keyof Row]: Source<Row[K]> };

/** A source that can be flattened: any but a string. */
export type Nested<T> = Source<T> & object;

/**
 * What a guard for `S` lets past of `T`. If it seems to take all of `T`, it tests more than the
 * type.
 */
export type Rejected<T, S> = [T] extends [S] ? T : Exclude<T, S>;

/** A callback that gets an item and its index. */
export type Indexed<T, R> = (value: T, index: number) => R;

/**
 * A callback as an adapter keeps it. Typed as a method, so that holding one does not stop an
 * `Iter<Dog>` from being an `Iter<Animal>`.
 */
export type Held<Args extends unknown[], R> = { call(...args: Args): R }["call"];
