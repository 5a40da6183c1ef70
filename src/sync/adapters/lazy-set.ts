import type { Fated, Pollable } from "../../contract/fate.js";
import { END, isSignal, type Wait, WAIT } from "../../contract/signals.js";

/** Whether an iterator has `value`, or `WAIT` if that is not known yet. */
export type LazySet = (value: unknown) => boolean | Wait;

/** The items of `iter` as a set, read only as far as the questions need. */
export function lazySet(iter: Pollable<unknown>, reader: Fated): LazySet {
  const read = new Set<unknown>();
  return (value) => {
    while (!read.has(value)) {
      const item = iter.$next(reader);
      if (isSignal(item)) return item === END ? false : WAIT;
      read.add(item);
    }
    return true;
  };
}
