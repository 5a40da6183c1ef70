import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import type { Poll } from "../../contract/signals.js";
import { Nesting } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { closeInTurn } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import { tryFromAsync } from "../sources/from.js";

export class AsyncFlattenDeepIter<T> extends AsyncAdapter<unknown, T> {
  private readonly nesting = new Nesting<AsyncIter<unknown>>(
    this,
    (item) => tryFromAsync(item as AsyncSource<unknown>),
    (level) => level.$finish(),
  );

  /** @internal */
  $step(): Poll<T> {
    return this.nesting.nextLeaf(this.source) as Poll<T>;
  }

  /** @internal */
  override $stop(): Sources {
    return [...this.nesting.innermostFirst(), this.source];
  }

  /** @internal */
  override $release(): unknown {
    return closeInTurn(...this.$stop());
  }
}

/** What is left of `T` when all nesting is removed. Past 12 levels it is `unknown`. */
export type AsyncLeaf<T, Depth extends unknown[] = []> = Depth["length"] extends 12
  ? unknown
  : T extends AsyncSource<unknown> & object
    ? AsyncLeaf<AsyncItemOf<T>, [...Depth, 0]>
    : T;
