import { checkFunction } from "../../contract/checks.js";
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
export type Push<T> = (emit: (value: T) => boolean) => void;

export function toPush<T>(iter: Protocol<T>): Push<T> {
  return (emit) => {
    checkFunction(iter, "toPush", "emit", emit);
    iter.$run((item) => emit(item) !== false);
  };
}
