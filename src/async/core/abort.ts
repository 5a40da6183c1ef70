import type { NumberKind } from "../../contract/checks.js";
import { ignore, stemsFrom } from "../../contract/closing.js";

/** `setTimeout` fires at once on a longer delay than this. */
export const LONGEST_DELAY = 2 ** 31 - 1;

export const PAUSE: NumberKind = ["from 0 to 2^31 - 1", (n) => n >= 0 && n <= LONGEST_DELAY];
export const DELAY: NumberKind = [
  "from 0 to 2^31 - 1, or Infinity",
  (n) => PAUSE[1](n) || n === Infinity,
];

/** Waits for a cleanup that follows an abort of `signal`. That abort is no failure of the cleanup. */
export async function cleanUpAfter(signal: AbortSignal, cleanup: () => unknown): Promise<void> {
  try {
    await cleanup();
  } catch (failure) {
    if (!stemsFrom(failure, signal.reason)) throw failure;
  }
}

/** `fn`, for a rule that calls it many times in one step: once `stage` is closed, it never answers. */
export function untilClosed<Args extends unknown[], R>(
  stage: { readonly $closed: boolean },
  fn: (...args: Args) => R,
): (...args: Args) => R | Promise<never> {
  return (...args) => (stage.$closed ? new Promise(ignore) : fn(...args));
}
