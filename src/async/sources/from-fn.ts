import type { Awaitable } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { ignore } from "../../contract/closing.js";
import { checkStep } from "../../contract/foreign.js";
import { type Poll, WAIT } from "../../contract/signals.js";
import type { AnyStep, StepItem } from "../../contract/types.js";
import { repeatWith, successorSteps } from "../../sync/index.js";
import { type Option, Some } from "../../values/index.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import { AsyncStage } from "../core/stage.js";
import { fromAsync } from "./from.js";

class FromFnAsyncIter<T> extends AsyncStage<T> {
  private readonly pending = new Pending<unknown>(this);

  constructor(
    private readonly method: string,
    private readonly fn: () => unknown,
  ) {
    super();
  }

  /** @internal */
  $step(): Poll<T> {
    const { pending, fn } = this;
    const step = pending.idle ? pending.start(fn()) : pending.take();
    return step === WAIT ? WAIT : checkStep<T>(this.method, "fn's result", step);
  }
}

/**
 * Calls `fn` for each item, one call at a time, until it gives `None` or a native result that is done.
 *
 * @example
 * ```ts
 * const stack = [1, 2];
 * await fromFnAsync(async () => Option.fromNullable(stack.pop())).collect(); // => [2, 1]
 * ```
 */
export function fromFnAsync<T>(fn: () => Awaitable<Option<T>>): AsyncIter<T>;
export function fromFnAsync<S extends AnyStep>(fn: () => Awaitable<S>): AsyncIter<StepItem<S>>;
export function fromFnAsync(fn: () => unknown): AsyncIter<unknown> {
  return new FromFnAsyncIter("fromFnAsync", checkFunction(undefined, "fromFnAsync", "fn", fn));
}

/**
 * Calls `fn` for each item, one call at a time, without end.
 *
 * @example
 * ```ts
 * await repeatWithAsync(async () => 7).take(2).collect(); // => [7, 7]
 * ```
 */
export function repeatWithAsync<T>(fn: () => T): AsyncIter<Awaited<T>> {
  checkFunction(undefined, "repeatWithAsync", "fn", fn);
  return fromAsync(repeatWith(fn) as Iterable<Awaited<T>>);
}

/**
 * Yields `first`, then what `fn` makes of each item in turn, until it gives `None`. Each call waits for
 * the next pull, so it suits an API whose pages name their successors.
 *
 * @example
 * ```ts
 * await successorsAsync(20, async (n) => (n % 2 ? None : Some(n / 2))).collect(); // => [20, 10, 5]
 * ```
 */
export function successorsAsync<T>(
  first: Awaitable<T>,
  fn: (previous: T) => Awaitable<Option<T>>,
): AsyncIter<T> {
  const start = Promise.resolve(first).then((item) => Some(item as T));
  // It may reject before the first pull, which must not count as unhandled.
  start.catch(ignore);
  return new FromFnAsyncIter("successorsAsync", successorSteps("successorsAsync", start, fn));
}
