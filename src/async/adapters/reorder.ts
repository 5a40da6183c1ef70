import type { AsyncSource } from "../../contract/async-types.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import type { ReorderRule } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";

/** Runs a {@link ReorderRule}: reads the whole source, and yields it in another order. */
export class AsyncReorderer<T> extends AsyncAdapter<T, T> {
  private readonly rule: ReorderRule<T>;
  private items: T[] = [];
  private stacked = false;
  private readonly stacking = new Pending<T[]>(this);

  constructor(source: AsyncSource<T>, makeRule: (stage: AsyncIter<T>) => ReorderRule<T>) {
    super("fromAsync", source);
    this.rule = makeRule(this);
  }

  /** @internal */
  $step(): Poll<T> {
    const { stacking } = this;
    while (!this.stacked) {
      const item = this.source.$next(this);
      if (item === WAIT) return WAIT;
      if (this.$closed) return END;
      if (item !== END) this.items.push(item);
      else {
        const stack = stacking.idle ? stacking.start(this.rule(this.items)) : stacking.take();
        if (stack === WAIT) return WAIT;
        [this.items, this.stacked] = [stack, true];
      }
    }
    return this.items.length > 0 ? this.items.pop()! : END;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.items = [];
    return this.$lastingSources();
  }
}
