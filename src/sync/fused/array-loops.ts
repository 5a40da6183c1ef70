import { ArrayBuilder, isFloat } from "../../collections/array-builder.js";
import { checkFunction } from "../../contract/checks.js";
import { noteEnd } from "../../contract/fate.js";
import { isEnd } from "../../contract/signals.js";
import type { Protocol } from "../core/protocol.js";
import type { FusedStage } from "./stage.js";
import type { FusedStep } from "./step.js";

// Three readers call the fused steps directly when those read an array: `for…of`, `fold` and `collect`.
// Each gives what the general loop would. docs/internals.md has what they save.

/** The last fused step of `iter`, if its steps read an array. */
export function stepOverArray(iter: Protocol<unknown>): FusedStep | undefined {
  const step = (iter as Partial<FusedStage<unknown, unknown>>).$fused;
  return step?.array && step;
}

/** The `fold` of the sync side. A collector between it and the loop would show in a short pipeline. */
export function foldFused<T, A>(iter: Protocol<T>, initial: A, fn: (total: A, value: T) => A): A {
  checkFunction(iter, "fold", "fn", fn);
  const step = stepOverArray(iter);
  if (step) return foldArray(iter, step, initial, fn);
  let total = initial;
  iter.$run((item) => {
    total = fn(total, item);
    return true;
  });
  return total;
}

function foldArray<T, A>(
  iter: Protocol<T>,
  step: FusedStep,
  total: A,
  fn: (total: A, value: T) => A,
): A {
  try {
    for (let item = step.nextOfArray(); !isEnd(item); item = step.nextOfArray())
      total = fn(total, item as T);
  } catch (error) {
    iter.$fail(error);
  }
  if (step.array!.$fate !== "read") noteEnd(iter);
  iter.$close();
  return total;
}

/**
 * If `iter` is one `map` of an array, writes its outputs into the empty, presized `results`. It stops
 * after a float, because `results` stores those in another way.
 */
export function fillFromLoneMap<T>(iter: Protocol<T>, results: ArrayBuilder<T>): void {
  const step = stepOverArray(iter);
  if (!step?.isLoneMap) return;
  const { items } = results;
  const { fn } = step;
  const array = step.array!;
  let length = 0;
  try {
    while (array.$index < array.$items.length) {
      const item = fn(array.$items[array.$index++] as never, step.count++);
      items[length++] = item as T;
      if (isFloat(item)) break;
    }
  } catch (error) {
    iter.$fail(step.passOn(error, step));
  }
  results.length = length;
}
