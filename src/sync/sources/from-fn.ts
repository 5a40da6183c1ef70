import type { Awaitable } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { checkStep } from "../../contract/foreign.js";
import type { End } from "../../contract/signals.js";
import { onceKnown } from "../../contract/thenable.js";
import type { AnyStep, StepItem } from "../../contract/types.js";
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
    return checkStep<T>("fromFn", "fn's result", fn());
  }
}

/**
 * Calls `fn` for each item, until it gives `None` or a native result that is done.
 *
 * @example
 * ```ts
 * const stack = [1, 2];
 * fromFn(() => Option.fromNullable(stack.pop())).collect(); // => [2, 1]
 * ```
 */
export function fromFn<T>(fn: () => Option<T>): FromFnIter<T>;
export function fromFn<S extends AnyStep>(fn: () => S): FromFnIter<StepItem<S>>;
export function fromFn(fn: () => AnyStep): FromFnIter<unknown> {
  return new FromFnIter(fn as () => Option<unknown>);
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
  const step = successorSteps("successors", Some(first), fn);
  return new FromFnIter(() => checkOption("successors", "fn's result", step() as Option<T>));
}

/** A function that gives `first`, and then at each call what `fn` makes of the item before. */
export function successorSteps<T>(
  method: string,
  first: Awaitable<Option<T>>,
  fn: (previous: T) => Awaitable<Option<T>>,
): () => Awaitable<Option<T>> {
  checkFunction(undefined, method, "fn", fn);
  let latest: Option<T> | undefined;
  return () =>
    onceKnown(
      latest ? fn(latest.value as T) : first,
      (step) => (latest = checkOption(method, "fn's result", step)),
    );
}
