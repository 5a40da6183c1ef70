import { type ArrayBuilder, isFloat } from "../../collections/array-builder.js";
import { noteEnd } from "../../contract/fate.js";
import { END } from "../../contract/signals.js";
import { unawaited } from "../../values/answers.js";
import { checkAddend } from "../consumers/reduce.js";
import type { Protocol } from "../core/protocol.js";
import { type FusedStep, Operation } from "./step.js";

// When the fused steps read an array, one loop reads it, runs them, and does the consumer's work too. So an item
// costs no call but those of the program's own callbacks. docs/internals.md has what that saves.

/** What the loop does with each output. */
export const enum Ending {
  Fold,
  /** A `total` of `END` says that there is none yet. */
  Reduce,
  ForEach,
  Sum,
  /** Adds it to `total`, an array. */
  Push,
  /** Gives it to a sink, and stops with `false` if that declines. */
  Feed,
}

type Callback = (...args: never[]) => unknown;

/** The last fused step of `iter`, if its steps read an array, and it is open and of a built-in class. */
export function stepOverArray(iter: Protocol<unknown>): FusedStep | undefined {
  const step = (iter as { $fused?: FusedStep }).$fused;
  return step?.array !== undefined && step.fate === undefined ? step : undefined;
}

/** It follows the rules of `FusedStep`, and gives the final `total`. */
export function runArray(
  last: FusedStep,
  ending: Ending,
  callback: Callback | undefined,
  total: unknown,
): unknown {
  const end = callback as (...args: unknown[]) => unknown;
  const array = last.array!;
  const { first } = last;
  const hasTake = last.take !== undefined;
  /** The step whose callback is running, or else the one that the latest item has got to. */
  let step: FusedStep | undefined = last;
  let index = 0;
  try {
    items: while (!hasTake || (step ?? last).takeOne()) {
      if (array.$index >= array.$items.length) {
        array.$noteEnd(last.stage);
        break;
      }
      step = first;
      let item = array.$items[array.$index++];
      // The first three are written out, because a branch is predicted by its place. In one loop, five steps take a third longer.
      steps: {
        if (step.operation === Operation.Map) item = step.map(item);
        else if (!step.keeps(item)) continue;
        if (step === last) break steps;
        step = step.next!;
        if (step.operation === Operation.Map) item = step.map(item);
        else if (!step.keeps(item)) continue;
        if (step === last) break steps;
        step = step.next!;
        if (step.operation === Operation.Map) item = step.map(item);
        else if (!step.keeps(item)) continue;
        if (step === last) break steps;
        step = step.next!;
        for (; ; step = step.next!) {
          if (step.operation === Operation.Map) item = step.map(item);
          else if (!step.keeps(item)) continue items;
          if (step === last) break;
        }
      }
      step = undefined;
      if (ending === Ending.Fold) total = end(total, item);
      else if (ending === Ending.Reduce) total = total === END ? item : end(total, item, index);
      else if (ending === Ending.ForEach) unawaited("forEach", end(item, index));
      else if (ending === Ending.Sum)
        total = (total as number) + checkAddend("sum", item as number);
      else if (ending === Ending.Push) (total as unknown[]).push(item);
      else if (!end(item)) return false;
      index++;
    }
  } catch (error) {
    throw step ? last.passOn(error, step) : error;
  }
  return total;
}

/** `runArray` for a consumer, which closes the pipeline however that ends. */
export function consumeArray<R>(
  last: FusedStep,
  ending: Ending,
  callback: Callback | undefined,
  total: unknown,
): R {
  const { stage } = last;
  try {
    total = runArray(last, ending, callback, total);
    if (last.array!.$fate !== "read") noteEnd(stage);
  } catch (error) {
    stage.$fail(error);
  }
  if (last.close()) last.array!.$close();
  return total as R;
}

/**
 * If `last` is one `map`, writes its outputs into the empty, presized `results`, in three quarters of the time. It stops
 * after a float, because `results` stores those in another way.
 */
export function fillFromLoneMap<T>(last: FusedStep, results: ArrayBuilder<T>): void {
  if (last.operation !== Operation.Map || last.first !== last) return;
  const { items } = results;
  const { fn } = last;
  const array = last.array!;
  let length = 0;
  try {
    while (array.$index < array.$items.length) {
      const item = fn(array.$items[array.$index++] as never, last.count++);
      items[length++] = item as T;
      if (isFloat(item)) break;
    }
  } catch (error) {
    last.stage.$fail(last.passOn(error, last));
  }
  results.length = length;
}
