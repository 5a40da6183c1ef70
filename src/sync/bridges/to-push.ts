import { checkTest } from "../../contract/callbacks.js";
import { DISPOSE } from "../../contract/symbols.js";
import { type Effect, unawaited } from "../../values/answers.js";
import type { Protocol } from "../core/protocol.js";

/**
 * A producer that calls `emit` with each item, and stops when `emit` returns `false`.
 *
 * @example
 * ```ts
 * const pair: Push<number> = (emit) => void (emit(1) && emit(2));
 * fromPush(pair).collect(); // => [1, 2]
 * ```
 */
export type Push<T> = (emit: (value: T) => boolean) => Effect;

/** The producer owns `iter`, and can be disposed of, so that a `fromPush` that never runs it closes `iter`. */
export function toPush<T>(iter: Protocol<T>): Push<T> {
  const push: Push<T> = (emit) => {
    checkTest(iter, "toPush", emit, "emit");
    iter.$run((item) => unawaited("toPush", emit(item)) !== false);
  };
  return Object.assign(push, { [DISPOSE]: () => iter[DISPOSE]() });
}
