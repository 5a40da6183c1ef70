import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber } from "../../contract/checks.js";
import { noteEnd } from "../../contract/fate.js";
import { isEnd, type Poll } from "../../contract/signals.js";
import { DELAY } from "../core/abort.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { Sources } from "../core/protocol.js";
import { TurnWatch } from "../core/turn.js";

export class YieldEveryIter<T> extends AsyncAdapter<T, T> {
  /** @internal */
  override readonly $givesAll = true;
  private readonly turns: TurnWatch;

  constructor(source: AsyncSource<T>, ms: number) {
    super("yieldEvery", source);
    this.turns = new TurnWatch(this, checkNumber(this, "yieldEvery", "ms", ms, DELAY));
  }

  /** @internal */
  $step(): Poll<T> {
    if (this.turns.isOverdue()) return this.$wait();
    const { source } = this;
    let item: Poll<T>;
    try {
      // Not through `pull`, whose one call of `$pull` has seen every class, and so is never inlined.
      item = source.$pull();
    } catch (error) {
      source.$fate ??= "threw";
      throw error;
    }
    return isEnd(item) ? noteEnd(source, this) : item;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.turns?.stop();
    return this.$lastingSources();
  }
}
