import type { AsyncSource } from "../../contract/async-types.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import { exhausted, type Iter, pipe, type Reorderer } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";

/** Runs the rule of a sync {@link Reorderer}: reads the whole source, and yields it in another order. */
export class AsyncReorderer<T> extends AsyncAdapter<T, T> {
  private readonly rule: Reorderer<T>;
  private items: T[] = [];
  private stacked = false;
  private readonly stacking = new Pending<T[]>(this);

  constructor(
    source: AsyncSource<T>,
    makeRule: (none: Iter<never>, stage: AsyncIter<T>) => Reorderer<T>,
  ) {
    super("fromAsync", source);
    this.rule = pipe(this, () => makeRule(exhausted(), this));
  }

  /** @internal */
  $step(): Poll<T> {
    const { stacking } = this;
    while (!this.stacked) {
      const item = this.source.$next();
      if (item === WAIT) return WAIT;
      if (item !== END) this.items.push(item);
      else {
        const stack = stacking.idle
          ? stacking.start(this.rule.$stack(this.items))
          : stacking.take();
        if (stack === WAIT) return WAIT;
        [this.items, this.stacked] = [stack, true];
      }
    }
    return this.items.length > 0 ? this.items.pop()! : END;
  }

  /** @internal */
  override $stop(): Sources {
    this.items = [];
    return super.$stop();
  }
}
