import { END, isSignal, type Pollable, WAIT, type Wait } from "../../contract/signals.js";

/** The items of an iterator as a set, read only as far as the questions need. */
export class LazySet {
  private readonly read = new Set<unknown>();

  constructor(private readonly rest: Pollable<unknown>) {}

  has(value: unknown): boolean | Wait {
    while (!this.read.has(value)) {
      const item = this.rest.$next();
      if (isSignal(item)) return item === END ? false : WAIT;
      this.read.add(item);
    }
    return true;
  }
}
