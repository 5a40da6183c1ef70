import { readerOf } from "../../contract/overrides.js";
import type { Sink } from "../../contract/signals.js";
import type { Protocol } from "../core/protocol.js";

/**
 * A consumer without its loop, so that the sync and the async side can both run it.
 *
 * `ask` calls the user's callback, whose answer the async side awaits. `add` takes the item and
 * that answer, and says whether it wants more.
 */
export interface Collector<T, R, Answer = unknown> {
  ask?(item: T): Answer;
  add(item: T, answer: Answer): boolean;
  result(): R;
  /** Whether it has stopped at an `Err`, which a failing cleanup must not replace. */
  hasFailed?(): boolean;
}

export function consume<T, R, Answer>(iter: Protocol<T>, collector: Collector<T, R, Answer>): R {
  const { ask, add, result } = collector;
  try {
    readerOf(iter).$run(ask ? (item) => add(item, ask(item)) : (add as Sink<T>));
  } catch (error) {
    if (!collector.hasFailed?.()) throw error;
  }
  return result();
}

/** A collector that takes every item, and updates `state` in place. */
export function into<T, R, Answer>(
  state: R,
  update: (state: R, item: T, answer: Answer) => unknown,
  ask?: (item: T) => Answer,
): Collector<T, R, Answer> {
  return {
    ask,
    add(item, answer) {
      update(state, item, answer);
      return true;
    },
    result: () => state,
  };
}
