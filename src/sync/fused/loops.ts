import { type ArrayBuilder, isFloat } from "../../collections/array-builder.js";
import { ignore } from "../../contract/closing.js";
import { drive, noteEnd } from "../../contract/fate.js";
import { END, isEnd, SKIP } from "../../contract/signals.js";
import { unawaited } from "../../values/answers.js";
import { checkAddend } from "../consumers/reduce.js";
import type { Protocol } from "../core/protocol.js";
import { type FusedStep, Operation } from "./step.js";

// One loop runs the fused steps and does the consumer's work too, and over an array it also does the reading. So an item
// costs few calls but those of the program's own callbacks. docs/internals.md has what that saves.

/** What the loop does with each output. */
export const enum Ending {
  Fold,
  /** A `total` of `END` says that there is none yet. */
  Reduce,
  ForEach,
  Sum,
  /** Adds it to `total`, an array. */
  Push,
  /** Gives it to a sink. `total` is whether that wants more. */
  Feed,
}

type Callback = (...args: never[]) => unknown;

/** The last fused step of `iter`, if it has one, and is open and of a built-in class. */
export function lastStepOf(iter: Protocol<unknown>): FusedStep | undefined {
  const step = (iter as { $fused?: FusedStep }).$fused;
  return step?.fate === undefined ? step : undefined;
}

/** The total after the output `item`. */
function add(ending: Ending, fn: Callback, total: unknown, item: unknown, index: number): unknown {
  const call = fn as (...args: unknown[]) => unknown;
  if (ending === Ending.Fold) return call(total, item);
  if (ending === Ending.Reduce) return isEnd(total) ? item : call(total, item, index);
  if (ending === Ending.ForEach) {
    const answer = call(item, index);
    return answer === undefined ? answer : unawaited("forEach", answer);
  }
  if (ending === Ending.Sum) return (total as number) + checkAddend("sum", item as number);
  if (ending === Ending.Feed) return call(item);
  (total as unknown[]).push(item);
  return total;
}

/** Runs the steps up to `last` until their input ends, and gives the final `total`. */
export function runSteps(last: FusedStep, ending: Ending, fn: Callback, total: unknown): unknown {
  return last.array ? runArray(last, ending, fn, total) : runRoot(last, ending, fn, total);
}

function runRoot(last: FusedStep, ending: Ending, fn: Callback, total: unknown): unknown {
  let index = 0;
  const take = (input: unknown): boolean => {
    const output = last.run(input);
    if (typeof output === "symbol" && (output === SKIP || output === END)) return output === SKIP;
    total = add(ending, fn, total, output, index++);
    return (ending !== Ending.Feed || total === true) && last.takeOne();
  };
  if (last.takeOne()) drive(last.root, take, last.stage);
  return total;
}

function runArray(last: FusedStep, ending: Ending, fn: Callback, total: unknown): unknown {
  const array = last.array!;
  const { first } = last;
  const second = first === last ? undefined : first.next;
  const third = second === last ? undefined : second?.next;
  const hasTake = last.take !== undefined;
  /** The step whose callback is running, or else the one that the latest item has got to. */
  let step: FusedStep | undefined = last;
  let index = 0;
  try {
    items: while (!hasTake || (step ?? last).takeOne()) {
      const { $items: items, $index: at } = array;
      if (at >= items.length) {
        array.$noteEnd(last.stage);
        break;
      }
      let item = items[at];
      array.$index = at + 1;
      // The first three steps are written out, because a branch is predicted by its place.
      step = first;
      if (first.operation === Operation.Map) item = first.map(item);
      else if (!first.keeps(item)) continue;
      if (second !== undefined) {
        step = second;
        if (second.operation === Operation.Map) item = second.map(item);
        else if (!second.keeps(item)) continue;
      }
      if (third !== undefined) {
        step = third;
        if (third.operation === Operation.Map) item = third.map(item);
        else if (!third.keeps(item)) continue;
        while (step !== last) {
          step = step.next!;
          if (step.operation === Operation.Map) item = step.map(item);
          else if (!step.keeps(item)) continue items;
        }
      }
      step = undefined;
      total = add(ending, fn, total, item, index++);
      if (ending === Ending.Feed && total === false) break;
    }
  } catch (error) {
    throw step ? last.passOn(error, step) : error;
  }
  return total;
}

/** `runSteps` for a consumer, which closes the pipeline however that ends. */
export function consumeSteps<R>(
  last: FusedStep,
  ending: Ending,
  total: unknown,
  fn: Callback = ignore,
): R {
  const { stage, array } = last;
  try {
    total = runSteps(last, ending, fn, total);
    if (array?.$fate !== "read") noteEnd(stage);
  } catch (error) {
    stage.$fail(error);
  }
  if (array === undefined) stage.$close();
  else if (last.close()) array.$close();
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
