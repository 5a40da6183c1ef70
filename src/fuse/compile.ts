import { closeAll, quietly } from "../contract/closing.js";
import { drive } from "../contract/fate.js";
import { END } from "../contract/signals.js";
import type { Source } from "../contract/types.js";
import { adopt, adoptNested, checkAddend, isPlainArray } from "../sync/index.js";
import { holds, unawaited } from "../values/answers.js";
import { None, Some } from "../values/index.js";
import { checkOption } from "../values/invalid.js";
import { endsReader, passOver } from "../values/tag.js";
import { ENDS, type Fragment, frame, LOOPS, STAGES } from "./fragments.js";

/** A call of one of `Iter`'s methods. A stage has one argument. */
export type Stage = readonly [method: keyof typeof STAGES, arg: unknown];
export type Ending = readonly [method: keyof typeof ENDS, ...args: unknown[]];

type Run = (source: Source<unknown>) => unknown;
type Owned = { $close(): void } | undefined;

/** Closes the last first. Failures nest as they do when each `flatMap` closes its own source. */
function closeNested(owned: Owned[]): void {
  if (owned.length > 0) closeAll([owned.pop(), () => closeNested(owned)]);
}

function closeAndThrow(owned: Owned[], error: unknown): never {
  quietly(() => closeNested(owned));
  throw error;
}

/** What the fragments may refer to. */
const RUNTIME = {
  adoptNested,
  checkAddend,
  checkOption,
  closeAndThrow,
  closeNested,
  drive,
  END,
  endsReader,
  holds,
  isPlainArray,
  None,
  passOver,
  Some,
  unawaited,
};

let serial = 0;
let forbidden = false;

function generate(stages: readonly Stage[], [end, ...endArgs]: Ending): Run {
  const fragments: Fragment[] = [...stages.map(([method]) => STAGES[method]), ENDS[end]];
  const args = [...stages.map(([, arg]) => arg), ...endArgs];
  const state = fragments.map((fragment, n) => fragment.state?.(n)).join("");
  const guards = fragments.map((fragment, n) => fragment.guard?.(n)).join("");
  const body = fragments.reduceRight((rest, fragment, n) => fragment.body(n, rest), "");
  const inners = stages.flatMap(([method], n) => (method === "flatMap" ? [`inner${n}`] : []));

  // V8 caches code by its text. Without the serial number, pipelines of one shape would share type
  // feedback, and their callbacks would no longer be inlined.
  const text = `"use strict"; // pipeline ${serial++}
    return [
      ${frame(state, guards, LOOPS.array(body), inners.join())},
      ${frame(state, guards, LOOPS.iter(body), ["source", ...inners].join())},
    ];`;
  // eslint-disable-next-line no-new-func -- the one place where the library generates code
  const make = new Function(...Object.keys(RUNTIME), ...args.map((_, n) => `arg${n}`), text);
  const [overArray, overIter] = make(...Object.values(RUNTIME), ...args) as [Run, Run];
  return (source) =>
    isPlainArray(source) ? overArray(source) : overIter(adopt("pipeline", source));
}

/** The same pipeline, through the ordinary adapters. */
export function interpret(source: Source<unknown>, calls: readonly (Stage | Ending)[]): unknown {
  type Methods = Record<string, (...args: unknown[]) => unknown>;
  return calls.reduce<unknown>(
    (iter, [method, ...args]) =>
      method === "fold"
        ? (iter as Methods).fold((args[0] as () => unknown)(), args[1])
        : (iter as Methods)[method](...args),
    adopt("pipeline", source),
  );
}

export function compile(stages: readonly Stage[], ending: Ending): Run {
  try {
    if (!forbidden) return generate(stages, ending);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    // Remembered, because each attempt may send a Content Security Policy report.
    forbidden = true;
  }
  return (source) => interpret(source, [...stages, ending]);
}
