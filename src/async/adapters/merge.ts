import { Queue } from "../../collections/queue.js";
import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import { END } from "../../contract/signals.js";
import { closeQuietly, closeTogether } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import { type Poll, WAIT } from "../core/pending.js";
import { AsyncStage } from "../core/stage.js";
import { adoptAllAsync } from "../sources/from.js";

class MergeIter<T> extends AsyncStage<T> {
  /** What has arrived, oldest first, each with the way to read on from its input. */
  private readonly arrived = new Queue<[item: T, readOn: () => void]>();
  private thrown: [error: unknown] | undefined;
  private unfinished: number;
  private started = false;
  private readonly inputs: AsyncIter<T>[];

  constructor(sources: AsyncSource<T>[]) {
    super();
    this.inputs = adoptAllAsync("merge", sources);
    this.unfinished = sources.length;
  }

  /** @internal */
  $step(): Poll<T> {
    if (!this.started) {
      this.started = true;
      for (const input of this.inputs) this.follow(input);
    }
    if (this.arrived.size > 0) {
      const [item, readOn] = this.arrived.shift();
      // In a later microtask, or an input that is always ready would starve those that wait.
      void Promise.resolve().then(readOn);
      return item;
    }
    if (this.thrown) throw this.thrown[0];
    return this.unfinished > 0 ? WAIT : END;
  }

  /** @internal */
  override $release(): unknown {
    this.arrived.clear();
    return closeTogether(this.inputs);
  }

  /** Reads `input` one item ahead. Each input has its own listener, so an arrival costs O(1). */
  private follow(input: AsyncIter<T>): void {
    let reading = true;
    const read = (): void => {
      if (!reading || this.thrown || this.$closed) return;
      try {
        const item = input.$next();
        if (item === WAIT) return;
        if (item === END) this.unfinished--;
        else this.arrived.push([item, readOn]);
      } catch (error) {
        this.thrown = [error];
        closeQuietly(this.inputs);
      }
      reading = false;
    };
    const $wake = (): void => {
      read();
      this.$wake();
    };
    const readOn = (): void => {
      reading = true;
      $wake();
    };
    input.$listen({ $wake });
    read();
  }
}

/**
 * Yields the items of all sources as they arrive. From the first pull it reads one item ahead on
 * each. When one fails, all are closed, and the error is thrown after the items that arrived before
 * it.
 *
 * @example
 * ```ts
 * await merge([1, 3], [2, 4]).collect(); // => [1, 2, 3, 4]
 * ```
 */
export function merge<Sources extends AsyncSource<unknown>[]>(
  ...sources: Sources
): AsyncIter<AsyncItemOf<Sources[number]>>;
export function merge(...sources: AsyncSource<unknown>[]): AsyncIter<unknown> {
  return new MergeIter(sources);
}
