import type { AsyncItemOf, AsyncSource } from "../../contract/async-types.js";
import type { Poll } from "../../contract/signals.js";
import { flattenDeepRule } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { closeInTurn } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import type { Sources } from "../core/protocol.js";
import { tryFromAsync } from "../sources/from.js";
import { Unreached } from "./unreached.js";

export class AsyncFlattenDeepIter<T> extends AsyncAdapter<unknown, T> {
  private readonly unreached = new Unreached(new WeakSet());
  private readonly levels = [this.watch(this.source)!];
  private readonly nextLeaf = flattenDeepRule(
    this,
    this.levels,
    (item) => this.watch(tryFromAsync(item)),
    (level) => level.$pollClosing(),
  );

  /** @internal */
  $step(): Poll<T> {
    return this.nextLeaf() as Poll<T>;
  }

  /** @internal */
  override $interrupt(): Sources {
    return [...this.levels].reverse();
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeInTurn(this.unreached, ...this.$interrupt());
  }

  private watch(level: AsyncIter<unknown> | undefined): AsyncIter<unknown> | undefined {
    level?.$onDrop(this.unreached.add);
    return level;
  }
}

/** What is left of `T` when all nesting is removed. Past 12 levels it is `unknown`. */
export type AsyncLeaf<T, Depth extends unknown[] = []> = Depth["length"] extends 12
  ? unknown
  : T extends AsyncSource<unknown> & object
    ? AsyncLeaf<AsyncItemOf<T>, [...Depth, 0]>
    : T;
