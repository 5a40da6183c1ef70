import { checkFunction } from "../../contract/checks.js";
import { type End, fromOption } from "../../contract/signals.js";
import { type Option, Some } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { Stage } from "../core/stage.js";

/**
 * The iterator of {@link fromFn}, {@link repeatWith} and {@link successors}.
 *
 * @example
 * ```ts
 * new FromFnIter(() => None).collect(); // => []
 * ```
 */
export class FromFnIter<out T> extends Stage<T> {
  private readonly fn: () => Option<T>;

  constructor(fn: () => Option<T>) {
    super();
    this.fn = checkFunction(undefined, "fromFn", "fn", fn);
  }

  /** @internal */
  $step(): T | End {
    const { fn } = this;
    return fromOption(checkOption("fromFn", "fn's result", fn()));
  }
}

/**
 * Calls `fn` for each item, until it gives `None`.
 *
 * @example
 * ```ts
 * const stack = [1, 2];
 * fromFn(() => Option.fromNullable(stack.pop())).collect(); // => [2, 1]
 * ```
 */
export function fromFn<T>(fn: () => Option<T>): FromFnIter<T> {
  return new FromFnIter(fn);
}

/**
 * Calls `fn` for each item, without end.
 *
 * @example
 * ```ts
 * repeatWith(() => []).take(2).collect(); // => [[], []]
 * ```
 */
export function repeatWith<T>(fn: () => T): FromFnIter<T> {
  checkFunction(undefined, "repeatWith", "fn", fn);
  return new FromFnIter(() => Some(fn()));
}

/**
 * Yields `first`, then what `fn` makes of each item in turn, until it gives `None`.
 *
 * @example
 * ```ts
 * successors(20, (n) => (n % 2 === 0 ? Some(n / 2) : None)).collect(); // => [20, 10, 5]
 * ```
 */
export function successors<T>(first: T, fn: (previous: T) => Option<T>): FromFnIter<T> {
  checkFunction(undefined, "successors", "fn", fn);
  let latest: Option<T> | undefined;
  return new FromFnIter(() => {
    latest = latest ? checkOption("successors", "fn's result", fn(latest.value as T)) : Some(first);
    return latest;
  });
}
