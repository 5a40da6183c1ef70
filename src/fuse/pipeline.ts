import { checkCount, checkFunction } from "../contract/checks.js";
import type { Nested, Rejected, Source } from "../contract/types.js";
import type { Effect, Verdict } from "../values/answers.js";
import type { Option } from "../values/index.js";
import { invalid } from "../values/invalid.js";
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
  filter(predicate: (value: T, index: number) => Verdict): Pipeline<In, T>;
  filter(predicate: unknown): Pipeline<In, T> {
    return this.add("filter", predicate);
  }

  /** Drops the items that satisfy `predicate`. A type guard narrows the rest. */
  exclude<S extends T>(predicate: (value: T) => value is S): Pipeline<In, Rejected<T, S>>;
  exclude(predicate: (value: T) => Verdict): Pipeline<In, T>;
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
  takeWhile(predicate: (value: T) => Verdict): Pipeline<In, T>;
  takeWhile(predicate: unknown): Pipeline<In, T> {
    return this.add("takeWhile", predicate);
  }

  /** Skips items while `predicate` holds. */
  dropWhile(predicate: (value: T) => Verdict): Pipeline<In, T> {
    return this.add("dropWhile", predicate);
  }

  /** Yields `[index, value]` pairs, counting from `start`. */
  enumerate(start = 0): Pipeline<In, [number, T]> {
    return this.add("enumerate", start);
  }

  /** Calls `fn` with each item as it passes. */
  tap(fn: (value: T) => Effect): Pipeline<In, T> {
    return this.add("tap", fn);
  }

  /** Gathers the items into an array. Never returns on endless input. */
  collect(): Fused<In, T[]> {
    return this.end("collect");
  }

  /**
   * Combines the items. To start from an object, pass a function that makes one, so that each run has its own. Never
   * returns on endless input.
   */
  fold<A>(
    initial: (() => A) | (A extends object ? never : A),
    fn: (total: A, value: T) => A,
  ): Fused<In, A> {
    if (typeof initial === "object" && initial !== null) {
      const wanted =
        "a function that makes the object, such as () => [], or every run would share it";
      throw invalid(TypeError, "fold", "initial", wanted, initial);
    }
    checkFunction(undefined, "fold", "fn", fn);
    const start = typeof initial === "function" ? initial : () => initial;
    return compile(this.stages, ["fold", start, fn]) as Fused<In, A>;
  }

  /** Calls `fn` with each item. Never returns on endless input. */
  forEach(fn: (value: T, index: number) => Effect): Fused<In, void> {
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
  find(predicate: (value: T, index: number) => Verdict): Fused<In, Option<T>>;
  find(predicate: unknown): Fused<In, Option<T>> {
    return this.end("find", predicate);
  }

  /** Whether some item satisfies `predicate`. Never returns on endless input with no match. */
  some(predicate: (value: T, index: number) => Verdict): Fused<In, boolean> {
    return this.end("some", predicate);
  }

  /** Whether every item satisfies `predicate`. Never returns on endless input that does. */
  every(predicate: (value: T, index: number) => Verdict): Fused<In, boolean> {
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
