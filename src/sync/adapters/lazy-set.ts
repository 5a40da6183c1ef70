import { END } from "../../contract/signals.js";
import type { Iter } from "../core/iter.js";

/** The items of an iterator as a set, read only as far as the questions need. */
export class LazySet<T> {
  private readonly read = new Set<unknown>();

  constructor(private readonly rest: Iter<T>) {}

  has(value: unknown): boolean {
    while (!this.read.has(value)) {
      const item = this.rest.$next();
      if (item === END) return false;
      this.read.add(item);
    }
    return true;
  }

  /** @internal */
  $close(): void {
    this.read.clear();
    this.rest.$close();
  }
}
