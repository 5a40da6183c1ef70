import type { AsyncIterator } from "../contract/async-types.js";
import { checkFunction } from "../contract/checks.js";
import type { Iterator } from "../contract/types.js";
import { adopt, type Iter } from "../sync/index.js";
import { checkLaws, type Make } from "./law-checks.js";
import { runSteps } from "./trial.js";

/**
 * Checks the laws on your own iterator, and throws an `Error` that names the first one it breaks.
 * For an async iterator it returns a promise. It needs no test runner.
 *
 * `make` is called several times, and must give a fresh iterator with the same items each time; at
 * most 1,000 are read. That checks laws 3, 4, 10 and 11. If `make` takes a parameter, it gets a
 * source of `items` (1 to 5 by default) to adapt, which adds laws 1 and 7.
 *
 * @example
 * ```ts
 * checkProtocol((source) => source.map(String));
 * const undying = () => ({ next: () => Some(1), close() {} });
 * String(Result.try(() => checkProtocol(undying))).includes("law 3"); // => true
 * ```
 */
export function checkProtocol<T = number>(
  make: (source: Iter<T>) => Iterator<unknown>,
  items?: Iterable<T>,
): void;
export function checkProtocol<T = number>(
  make: (source: Iter<T>) => AsyncIterator<unknown>,
  items?: Iterable<T>,
): Promise<void>;
export function checkProtocol(
  make: Make,
  items: Iterable<unknown> = [1, 2, 3, 4, 5],
): void | Promise<void> {
  checkFunction(undefined, "checkProtocol", "make", make);
  return runSteps(checkLaws(make, adopt("checkProtocol", items, "items").collect()));
}
