import { isAtLast, Lineup } from "../../collections/lineup.js";
import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import { END, type Poll } from "../../contract/signals.js";
import { closeTogether } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { adoptAllAsync } from "../sources/from.js";

export class AsyncChainIter<T> extends AsyncStage<T> {
  private readonly lineup: Lineup<AsyncIter<T>>;
  private unread: AsyncIter<T>[] = [];

  constructor(method: string, sources: AsyncSource<T>[]) {
    super();
    this.lineup = new Lineup(this, adoptAllAsync(method, sources), (source) =>
      source instanceof AsyncChainIter ? source.lineup : undefined,
    );
  }

  /** @internal */
  $step(): Poll<T> {
    for (let source = this.lineup.first; source; source = this.lineup.first) {
      const item = source.$next(this);
      if (item !== END) return item;
      this.lineup.pass(source);
    }
    return END;
  }

  /** @internal */
  override $delegate(): AsyncIter<T> | undefined {
    return this.lineup.first;
  }

  /** @internal */
  override $onlyDelegates(): boolean {
    return isAtLast(this.lineup);
  }

  /** @internal */
  override $interrupt(): Sources {
    return (this.unread = this.lineup.drain());
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeTogether(this.unread);
  }
}

/**
 * Yields the items of each source in turn, and closes each as it ends.
 *
 * @example
 * ```ts
 * await chainAsync([1], fromAsync([2])).collect(); // => [1, 2]
 * ```
 */
export function chainAsync<Sources extends AsyncSource<unknown>[]>(
  ...sources: Sources
): AsyncIter<AsyncItemOf<Sources[number]>>;
export function chainAsync(...sources: AsyncSource<unknown>[]): AsyncIter<unknown> {
  return new AsyncChainIter("chainAsync", sources);
}
