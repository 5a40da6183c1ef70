/** Throws what a round of cleanups threw: one failure as it is, and several together. */
export function throwFailures(failures: readonly unknown[]): void {
  if (failures.length === 1) throw failures[0];
  if (failures.length > 1) throw new AggregateError(failures, `${failures.length} cleanups failed`);
}

/** Closes each iterator of `owned`, and calls each function, whether or not some fail. */
export function closeAll(owned: Iterable<{ $close(): void } | (() => unknown) | undefined>): void {
  const failures: unknown[] = [];
  for (const each of owned) {
    try {
      if (typeof each === "function") each();
      else each?.$close();
    } catch (failure) {
      failures.push(failure);
    }
  }
  throwFailures(failures);
}

/** Runs a cleanup while an earlier error is on its way to the caller, which it must not mask. */
export function quietly(cleanup: () => void): void {
  try {
    cleanup();
  } catch {
    // The first error wins.
  }
}

let earlier: [error: unknown] | undefined;

/** For a cleanup: throws an error that was put off to give an item first. */
export function throwEarlier(error: unknown): never {
  earlier = [error];
  throw error;
}

/** Runs `cleanup` and throws `error`, or an error that came before it and was put off. */
export function throwAfter(cleanup: () => void, error: unknown): never {
  earlier = undefined;
  quietly(cleanup);
  const [first] = earlier ?? [error];
  earlier = undefined;
  throw first;
}

/** Whether `failure` is `reason`, which the library threw or aborted with, or was wrapped around that. */
export function stemsFrom(failure: unknown, reason: unknown): boolean {
  return failure === reason || (failure as Error | undefined)?.cause === reason;
}

export const ignore = (): void => {};
