import type { AsyncSource } from "../../contract/async-types.js";
import { ignore, quietly } from "../../contract/closing.js";
import { abandon, closeTogether } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import { tryFromAsync } from "../sources/from.js";

/** The inner sources that a flattening stage will never reach, though they have been made, and may be open. */
export class Unreached {
  /** Those that `$close` is to close. One that arrives after that is closed at once. */
  private sources: AsyncIter<unknown>[] | undefined = [];

  /** With a set for the arrays that it has seen, it looks inside arrays too. */
  constructor(private readonly seen?: WeakSet<object>) {}

  readonly add = (item: unknown): void => {
    if (typeof item !== "object" || item === null || this.seen?.has(item)) return;
    this.seen?.add(item);
    if (item instanceof Promise) item.then(this.add, ignore);
    // An iterator that is gone already is refused, and needs nothing.
    else if (!Array.isArray(item)) quietly(() => this.adopt(item as AsyncSource<unknown>));
    else if (this.seen) item.forEach(this.add);
  };

  $close(): Promise<void> {
    const { sources = [] } = this;
    this.sources = undefined;
    return closeTogether(sources);
  }

  private adopt(item: AsyncSource<unknown>): void {
    const source = tryFromAsync(item);
    if (source === undefined) return;
    if (this.sources) this.sources.push(source);
    else abandon(closeTogether([source]));
  }
}
