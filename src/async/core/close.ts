import { throwFailures } from "../../contract/closing.js";
import { type Deadline, waitUntil } from "./deadline.js";
import type { Work } from "./work.js";

/** A promise if a cleanup is still running, so that one which is not costs no tick. */
export type MaybeRunning = Promise<void> | void;

interface Closeable {
  /** @internal */
  $close(): unknown;
  /** @internal */
  readonly $deadlines?: Iterable<Deadline>;
  /** @internal */
  readonly $work?: ReadonlySet<Work>;
  /** @internal */
  readonly $earlier?: [error: unknown];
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

/**
 * Closes `owned` and throws `error`, which a failing cleanup does not replace. After a timeout or an
 * abort, a slow cleanup does not hold it up either.
 */
export async function closeAndThrow(owned: Closeable, error: unknown): Promise<never> {
  const closing = failuresOf(owned);
  await waitUntil(closing, owned.$deadlines, owned.$work);
  throw owned.$earlier ? owned.$earlier[0] : error;
}

/** Closes `owned`, and throws its failures. After a timeout or an abort, it stops waiting for a slow cleanup. */
export function closeInTime(owned: Closeable): unknown {
  const closing = owned.$close() as MaybeRunning;
  if (!closing || !owned.$deadlines) return closing;
  return waitUntil(closing, owned.$deadlines, owned.$work).then(
    (isInTime) => isInTime || abandon(closing),
  );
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
