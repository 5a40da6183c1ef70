import { closeAll, ignore, quietly } from "./closing.js";

// Closing recurses from stage to stage. It must get through a pipeline too deep to be read.

/** How many stages may be closing inside one another before the rest wait their turn. */
export const MAX_NESTING = 256;

let filler: unknown[] | undefined;

/**
 * Whether there is stack enough to close a pipeline after `error`. Just after an overflow there is
 * not, and closing is left to a guard further out.
 */
export function canCloseAfter(error: unknown): boolean {
  try {
    // A call with this many arguments throws unless there is room for them on the stack.
    if (error instanceof RangeError)
      Reflect.apply(ignore, undefined, (filler ??= new Array(MAX_NESTING * 100)));
    return true;
  } catch {
    return false;
  }
}

let nesting = 0;
const postponed: { $cleanUp(): void }[] = [];

/** Calls `stage.$cleanUp()`, or, deep inside other such calls, leaves that to the outermost. */
export function release(stage: { $cleanUp(): void }): void {
  if (nesting === MAX_NESTING) return void postponed.push(stage);
  nesting++;
  try {
    stage.$cleanUp();
  } catch (failure) {
    if (--nesting === 0) quietly(releasePostponed);
    throw failure;
  }
  if (--nesting === 0 && postponed.length > 0) releasePostponed();
}

function releasePostponed(): void {
  closeAll(postponed.splice(0).map((stage) => () => release(stage)));
}
