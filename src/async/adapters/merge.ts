import { Queue } from "../../collections/queue.js";
import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import { END, type Poll } from "../../contract/signals.js";
import { AsyncCombiner } from "../core/adapter.js";
import { closeTogether } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import { ReadAhead } from "../core/read-ahead.js";

class MergeIter<T> extends AsyncCombiner<T, T> {
  /** What has arrived, oldest first, each with the way to read on from its source. */
  private readonly arrived = new Queue<[item: T, readOn: () => void]>();
  private readonly inputs = this.sources.map((source) => this.follow(source));
  private unfinished = this.sources.length;
  private thrown: [error: unknown] | undefined;
  private started = false;

  /** @internal */
  $step(): Poll<T> {
    if (!this.started) {
      this.started = true;
      for (const input of this.inputs) input.fill();
    }
    if (this.arrived.size > 0) {
      const [item, readOn] = this.arrived.shift();
      // In a later microtask, or a source that is always ready would starve those that wait.
      void Promise.resolve().then(readOn);
      return item;
    }
    if (this.thrown) throw this.thrown[0];
    return this.unfinished > 0 ? this.$wait() : END;
  }

  /** @internal */
  override $release(): unknown {
    this.arrived.clear();
    return closeTogether(this.inputs);
  }

  /** Reads `source` one item ahead. Each has a task of its own, so an arrival costs O(1). */
  private follow(source: AsyncIter<T>): ReadAhead<T> {
    let holding = false;
    const readOn = (): void => {
      holding = false;
      input.fill();
    };
    const input = new ReadAhead(this, source, {
      hasRoom: () => !holding && !this.thrown,
      put: (item) => {
        holding = true;
        this.arrived.push([item, readOn]);
      },
      ended: (thrown) => {
        this.unfinished--;
        this.thrown ??= thrown;
        if (thrown) for (const each of this.sources) each.$end();
      },
    });
    return input;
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
  return new MergeIter("merge", sources);
}
