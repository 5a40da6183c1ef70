import type { AsyncSource } from "../../contract/async-types.js";
import { checkCount } from "../../contract/checks.js";
import { pull } from "../../contract/fate.js";
import { END, type Poll, WAIT } from "../../contract/signals.js";
import { AsyncAdapter } from "../core/adapter.js";

export class AsyncTakeIter<T> extends AsyncAdapter<T, T> {
  private left: number;

  constructor(source: AsyncSource<T>, count: number) {
    super("take", source);
    this.left = checkCount(this, "take", count);
  }

  /** @internal */
  $step(): Poll<T> {
    if (this.left <= 0) return END;
    const item = pull(this.source, this);
    if (item !== WAIT) this.left--;
    return item;
  }
}
