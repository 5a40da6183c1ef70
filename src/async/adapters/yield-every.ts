import type { AsyncSource } from "../../contract/async-types.js";
import { checkNumber } from "../../contract/checks.js";
import { pull } from "../../contract/fate.js";
import type { Poll } from "../../contract/signals.js";
import { DELAY } from "../core/abort.js";
import { AsyncAdapter } from "../core/adapter.js";
import type { Sources } from "../core/protocol.js";
import { nextTurn } from "../core/turn.js";

/** The clock costs a third of a quick item, so it is read only once for this many, while they are quick. */
const STRIDE = 16;

export class YieldEveryIter<T> extends AsyncAdapter<T, T> {
  /** @internal */
  override readonly $givesAll = true;
  /** Set from the first pull in a turn of the event loop until the next turn. */
  private cancelTurn: (() => void) | undefined;
  private turnBegan = 0;
  private lastLook = 0;
  /** How many more pulls may pass without a look at the clock. */
  private unlooked = 0;
  private readonly ms: number;

  constructor(source: AsyncSource<T>, ms: number) {
    super("yieldEvery", source);
    this.ms = checkNumber(this, "yieldEvery", "ms", ms, DELAY);
  }

  /** @internal */
  $step(): Poll<T> {
    return this.unlooked-- <= 0 && this.isOverdue() ? this.$wait() : pull(this.source, this);
  }

  /** @internal */
  override $interrupt(): Sources {
    this.cancelTurn?.();
    return this.$lastingSources();
  }

  private isOverdue(): boolean {
    const now = performance.now();
    if (this.cancelTurn === undefined) {
      this.turnBegan = this.lastLook = now;
      this.cancelTurn = nextTurn(() => {
        this.cancelTurn = undefined;
        this.unlooked = 0;
        this.$wake();
      });
      return false;
    }
    if (now - this.turnBegan >= this.ms) return true;
    const isQuick = (now - this.lastLook) * STRIDE * STRIDE < this.ms;
    this.unlooked = isQuick ? STRIDE - 1 : 0;
    this.lastLook = now;
    return false;
  }
}
