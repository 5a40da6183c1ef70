import { unawaited } from "../values/answers.js";
import { checkTest } from "./callbacks.js";
import type { Owner } from "./checks.js";
import { onceKnown } from "./thenable.js";

/** The option of each reader that can go on after an `Err`. */
export interface SkipOptions<E> {
  /**
   * Gets each error after which reading goes on, in place of its being an item. An `Err` that is left has ended the reading.
   */
  onSkip?: (error: E) => unknown;
}

/** What a reader with an `onSkip` gives in place of such an `Err`. Its iterator makes the call, outside any parser. */
export class Skipped {
  constructor(readonly error: never) {}
}

/** For an async `filter`: passes what was skipped to `onSkip`, and waits for that. */
export const unlessSkipped =
  (onSkip: (error: never) => unknown) =>
  (item: unknown): boolean | PromiseLike<boolean> =>
    !(item instanceof Skipped) || onceKnown(onSkip(item.error), () => false);

/** The items of a sync iterator, less those that were skipped, which go to `onSkip` by way of `call`. */
export function skipping<
  I extends NonNullable<Owner> & { filter(test: (item: unknown) => boolean): I },
>(
  method: string,
  all: I,
  onSkip: ((error: never) => unknown) | undefined,
  call = (effect: () => unknown): unknown => effect(),
): I {
  if (onSkip === undefined) return all;
  checkTest(all, method, onSkip, "onSkip");
  return all.filter((item) => {
    if (item instanceof Skipped) call(() => unawaited("onSkip", onSkip(item.error)));
    return !(item instanceof Skipped);
  });
}
