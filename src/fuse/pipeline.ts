import { checkCount } from "../contract/checks.js";
import type { Nested, Rejected, Source } from "../contract/types.js";
import type { Option } from "../values/index.js";
import type { AlwaysTrue, OnlyIfKnown } from "../values/suspect.js";
import { compile, type Ending, interpret, type Stage } from "./compile.js";

/** A compiled pipeline. Call it on any source, as often as you like; it closes the source. */
export type Fused<In, R> = (source: Source<In>) => R;

/**
 * A list of stages from items of type `In` to items of type `T`. It is immutable: a stage gives a
 * new pipeline, and an end compiles one. Each method means what it means on `Iter`.
 *
 * @example
 * ```ts
 * const odd = pipeline<number>().filter(isOdd);
 * [odd.count()([1, 2, 3]), odd.sum()([1, 2, 3])]; // => [2, 4]
 * ```
 */
export class Pipeline<In, T> {
  /** @internal */
  constructor(private readonly stages: readonly Stage[]) {}

  /** Transforms each item. */
  map<U>(fn: (value: T, index: number) => U): Pipeline<In, U> {
    return this.add("map", fn);
  }

  /** Keeps the items that satisfy `predicate`. A type guard narrows them. */
  filter<S extends T>(predicate: (value: T, index: number) => value is S): Pipeline<In, S>;
  /** @deprecated This test is always true. Add `.isOk()` or `.isSome()`, and for a promise use `fromAsync`. */
  filter<Answer extends AlwaysTrue>(
    predicate: (value: T, index: number) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Pipeline<In, T>;
  filter(predicate: (value: T, index: number) => unknown): Pipeline<In, T>;
  filter(predicate: unknown): Pipeline<In, T> {
    return this.add("filter", predicate);
  }

  /** Drops the items that satisfy `predicate`. A type guard narrows the rest. */
  exclude<S extends T>(predicate: (value: T) => value is S): Pipeline<In, Rejected<T, S>>;
  /** @deprecated This test is always true. Add `.isOk()` or `.isSome()`, and for a promise use `fromAsync`. */
  exclude<Answer extends AlwaysTrue>(
    predicate: (value: T) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Pipeline<In, T>;
  exclude(predicate: (value: T) => unknown): Pipeline<In, T>;
  exclude(predicate: unknown): Pipeline<In, T> {
    return this.add("exclude", predicate);
  }

  /** Yields the value of each `Some` that `fn` gives. */
  filterMap<U>(fn: (value: T) => Option<U>): Pipeline<In, U> {
    return this.add("filterMap", fn);
  }

  /**
   * Yields the items of each source that `fn` gives. It steps them, so a `fromPush` is buffered.
   */
  flatMap<U>(fn: (value: T, index: number) => Nested<U>): Pipeline<In, U> {
    return this.add("flatMap", fn);
  }

  /** Keeps the first `count` items. */
  take(count: number): Pipeline<In, T> {
    return this.add("take", checkCount(undefined, "take", count));
  }

  /** Skips the first `count` items. */
  drop(count: number): Pipeline<In, T> {
    return this.add("drop", checkCount(undefined, "drop", count));
  }

  /** Keeps items while `predicate` holds. The first rejected item is consumed. */
  takeWhile<S extends T>(predicate: (value: T) => value is S): Pipeline<In, S>;
  /** @deprecated This test is always true. Add `.isOk()` or `.isSome()`, and for a promise use `fromAsync`. */
  takeWhile<Answer extends AlwaysTrue>(
    predicate: (value: T) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Pipeline<In, T>;
  takeWhile(predicate: (value: T) => unknown): Pipeline<In, T>;
  takeWhile(predicate: unknown): Pipeline<In, T> {
    return this.add("takeWhile", predicate);
  }

  /** @deprecated This test is always true. Add `.isOk()` or `.isSome()`, and for a promise use `fromAsync`. */
  dropWhile<Answer extends AlwaysTrue>(
    predicate: (value: T) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Pipeline<In, T>;
  /** Skips items while `predicate` holds. */
  dropWhile(predicate: (value: T) => unknown): Pipeline<In, T>;
  dropWhile(predicate: (value: T) => unknown): Pipeline<In, T> {
    return this.add("dropWhile", predicate);
  }

  /** Yields `[index, value]` pairs, counting from `start`. */
  enumerate(start = 0): Pipeline<In, [number, T]> {
    return this.add("enumerate", start);
  }

  /** @deprecated Nothing waits for this promise, and its rejection is unhandled. Use `fromAsync`. */
  tap<Answer extends PromiseLike<unknown>>(
    fn: (value: T) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Pipeline<In, T>;
  /** Calls `fn` with each item as it passes. */
  tap(fn: (value: T) => unknown): Pipeline<In, T>;
  tap(fn: (value: T) => unknown): Pipeline<In, T> {
    return this.add("tap", fn);
  }

  /** Gathers the items into an array. Never returns on endless input. */
  collect(): Fused<In, T[]> {
    return this.end("collect");
  }

  /**
   * Combines the items. Every run starts from the same `initial`, so do not mutate it. Never
   * returns on endless input.
   */
  fold<A>(initial: A, fn: (total: A, value: T) => A): Fused<In, A> {
    return this.end("fold", initial, fn);
  }

  /** @deprecated Nothing waits for this promise, and its rejection is unhandled. Use `fromAsync`. */
  forEach<Answer extends PromiseLike<unknown>>(
    fn: (value: T, index: number) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Fused<In, void>;
  /** Calls `fn` with each item. Never returns on endless input. */
  forEach(fn: (value: T, index: number) => unknown): Fused<In, void>;
  forEach(fn: (value: T, index: number) => unknown): Fused<In, void> {
    return this.end("forEach", fn);
  }

  /** Counts the items. Never returns on endless input. */
  count(): Fused<In, number> {
    return this.end("count");
  }

  /** Adds up numbers. Never returns on endless input. */
  sum(this: { collect(): Fused<In, number[]> }): Fused<In, number>;
  sum(): Fused<In, number> {
    return this.end("sum");
  }

  /** The first item that satisfies `predicate`. Never returns on endless input with no match. */
  find<S extends T>(predicate: (value: T, index: number) => value is S): Fused<In, Option<S>>;
  /** @deprecated This test is always true. Add `.isOk()` or `.isSome()`, and for a promise use `fromAsync`. */
  find<Answer extends AlwaysTrue>(
    predicate: (value: T, index: number) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Fused<In, Option<T>>;
  find(predicate: (value: T, index: number) => unknown): Fused<In, Option<T>>;
  find(predicate: unknown): Fused<In, Option<T>> {
    return this.end("find", predicate);
  }

  /** @deprecated This test is always true. Add `.isOk()` or `.isSome()`, and for a promise use `fromAsync`. */
  some<Answer extends AlwaysTrue>(
    predicate: (value: T, index: number) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Fused<In, boolean>;
  /** Whether some item satisfies `predicate`. Never returns on endless input with no match. */
  some(predicate: (value: T, index: number) => unknown): Fused<In, boolean>;
  some(predicate: (value: T, index: number) => unknown): Fused<In, boolean> {
    return this.end("some", predicate);
  }

  /** @deprecated This test is always true. Add `.isOk()` or `.isSome()`, and for a promise use `fromAsync`. */
  every<Answer extends AlwaysTrue>(
    predicate: (value: T, index: number) => Answer,
    ...never: OnlyIfKnown<Answer>
  ): Fused<In, boolean>;
  /** Whether every item satisfies `predicate`. Never returns on endless input that does. */
  every(predicate: (value: T, index: number) => unknown): Fused<In, boolean>;
  every(predicate: (value: T, index: number) => unknown): Fused<In, boolean> {
    return this.end("every", predicate);
  }

  // Each call is first made on an empty Iter, which rejects a bad argument in its own words.

  private add<U>(...stage: Stage): Pipeline<In, U> {
    interpret([], [stage]);
    return new Pipeline([...this.stages, stage]);
  }

  private end<R>(...ending: Ending): Fused<In, R> {
    interpret([], [ending]);
    return compile(this.stages, ending) as Fused<In, R>;
  }
}

/**
 * Starts a pipeline that compiles to one loop of its own, in which the engine can inline your
 * callbacks. Compiling is slow, so build it once and call it often. Where generating code is
 * forbidden, it runs on the ordinary adapters, with the same results.
 *
 * @example
 * ```ts
 * const sumOfOddSquares = pipeline<number>().filter(isOdd).map((n) => n * n).sum();
 * sumOfOddSquares([1, 2, 3]); // => 10
 * sumOfOddSquares(range(6)); // => 35
 * ```
 */
export function pipeline<T>(): Pipeline<T, T> {
  return new Pipeline([]);
}
