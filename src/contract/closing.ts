/** Throws what a round of cleanups threw: one failure as it is, and several together (law 7). */
export function throwFailures(failures: readonly unknown[]): void {
  if (failures.length === 1) throw failures[0];
  if (failures.length > 1) throw new AggregateError(failures, `${failures.length} cleanups failed`);
}

/** Closes every one of `owned`, whether or not some fail. */
export function closeAll(owned: Iterable<{ $close(): void } | undefined>): void {
  const failures: unknown[] = [];
  for (const each of owned) {
    try {
      each?.$close();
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
    // Law 7: the first error wins.
  }
}

export const ignore = (): void => {};
