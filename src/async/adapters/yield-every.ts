import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber } from "../../contract/checks.js";
import { pull } from "../../contract/fate.js";
import type { Poll } from "../../contract/signals.js";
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
    return this.turns.isOverdue() ? this.$wait() : pull(this.source, this);
  }

  /** @internal */
  override $interrupt(): Sources {
    this.turns?.stop();
    return this.$lastingSources();
  }
}
