import { throwFailures } from "../../contract/closing.js";

/** A promise if a cleanup is still running, so that one which is not costs no tick. */
export type MaybeRunning = Promise<void> | void;

interface Closeable {
  /** @internal */
  $close(): unknown;
  /** @internal */
  readonly $deadline?: number;
}

async function failuresOf(owned: Closeable): Promise<unknown[]> {
  try {
    await owned.$close();
    return [];
  } catch (failure) {
    return [failure];
  }
}

/** Closes all at once, so that a slow one holds up no other, and throws their failures together. */
export async function closeTogether(owned: readonly Closeable[]): Promise<void> {
  throwFailures((await Promise.all(owned.map(failuresOf))).flat());
}

/** Starts to close all of `owned`, where nobody can wait for that or hear of a failure. */
export function closeQuietly(owned: readonly Closeable[]): void {
  for (const each of owned) void failuresOf(each);
}

/** Closes one after another, because each may depend on those after it. */
export async function closeInTurn(...owned: (Closeable | undefined)[]): Promise<void> {
  const failures: unknown[] = [];
  for (const each of owned) if (each) failures.push(...(await failuresOf(each)));
  throwFailures(failures);
}

/** Waits for `promise`, but no longer than `ms`, and says whether it was in time. */
export function waitAtMost(promise: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, Math.max(0, ms), false);
    promise.finally(() => clearTimeout(timer)).then(() => resolve(true), reject);
  });
}

/**
 * Closes `owned` and throws `error`, which a failing cleanup does not replace. After a timeout or an
 * abort, a slow cleanup does not hold it up either.
 */
export async function closeAndThrow(owned: Closeable, error: unknown): Promise<never> {
  const closing = failuresOf(owned);
  const deadline = owned.$deadline;
  await (deadline === undefined ? closing : waitAtMost(closing, deadline - performance.now()));
  throw error;
}

/**
 * Stops waiting for a cleanup. If it fails, `close()` has resolved and no caller is left to tell, so
 * the failure goes to the console: an unhandled rejection would end the process.
 */
export function abandon(cleanup: unknown): void {
  Promise.resolve(cleanup).catch((failure) =>
    console.error("nextiter: a cleanup failed after close() had resolved:", failure),
  );
}
