import { isThenable } from "../contract/thenable.js";
import { Option } from "../values/index.js";
import { describe } from "../values/invalid.js";

/** An iterator under test, sync or async. */
export interface Subject {
  next(): unknown;
  close?(): unknown;
}

/**
 * A check, written once for sync and async iterators. It yields whatever might be a promise, and
 * {@link runSteps} sends back the value, or throws the rejection.
 */
export type Steps<R = void> = Generator<unknown, R, unknown>;

/** Runs `steps` synchronously until one yields a promise, and returns a promise only then. */
export function runSteps(steps: Steps, step = steps.next()): void | Promise<void> {
  while (!step.done && !isThenable(step.value)) step = steps.next(step.value);
  if (step.done) return;
  return Promise.resolve(step.value)
    .then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    )
    .then((next) => runSteps(steps, next));
}

/** How a reading of the subject went. */
export interface Reading {
  items: unknown[];
  /** `"more"` if it stopped at its limit. */
  ending: "none" | "more" | { thrown: unknown };
}

/** Calls `next()` up to `limit` times, or until the end or a throw. */
export function* read(subject: Subject, limit: number): Steps<Reading> {
  const items: unknown[] = [];
  while (items.length < limit) {
    let step: unknown;
    try {
      step = yield subject.next();
    } catch (thrown) {
      return { items, ending: { thrown } };
    }
    if (!Option.is(step))
      throw new Error(`checkProtocol: next() must give an Option, got ${describe(step)}`);
    if (step.isNone()) return { items, ending: "none" };
    items.push(step.value);
  }
  return { items, ending: "more" };
}

const LAWS = {
  1: "lazy",
  3: "the end is final, and an iterator that is gone says so",
  4: "close() reaches everything, once",
  7: "errors are not masked",
  10: "a fast path equals next()",
  11: "overlapping calls are answered in order",
};

export function demand(
  holds: boolean,
  law: keyof typeof LAWS,
  fault: string,
  cause?: unknown,
): void {
  if (holds) return;
  throw new Error(
    `checkProtocol: law ${law} (${LAWS[law]}) is broken: ${fault}`,
    cause === undefined ? undefined : { cause },
  );
}
