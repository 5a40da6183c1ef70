import type { AsyncSource } from "../../contract/async-types.js";
import { pull } from "../../contract/fate.js";
import {
  END,
  isSignal,
  isSkip,
  type Poll,
  type Skip,
  SKIP,
  type Wait,
  WAIT,
} from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import type { Rule } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { Pending } from "../core/pending.js";

/** Runs a {@link Rule}, and waits whenever its callback gives a promise. */
export class AsyncTransform<In, out Out> extends AsyncAdapter<In, Out> {
  /** A copy, so that every rule has one shape here and is quick to read. */
  private readonly rule: Rule<In, Out>;
  private readonly answer = new Pending<unknown>(this);
  /** The item that the pending answer is about, or that the rule must be asked about again. */
  private asked: In | Skip = SKIP;
  private drained = false;

  constructor(source: AsyncSource<In>, { ready, ask, accept, flush }: Rule<In, Out>) {
    super("fromAsync", source);
    this.rule = { ready, ask, accept, flush };
  }

  /** @internal */
  $step(): Poll<Out> {
    const { answer, source } = this;
    const { ready, ask, accept, flush } = this.rule;
    if (!answer.idle) {
      const settled = answer.take();
      if (settled === WAIT) return WAIT;
      const output = accept(this.asked as In, settled);
      this.asked = SKIP;
      if (output !== SKIP) return output;
    }
    if (ready) {
      const output = ready();
      if (!isSkip(output)) return output;
    }
    while (!this.drained) {
      const item = isSkip(this.asked) ? pull(source, this) : this.asked;
      this.asked = SKIP;
      if (isSignal(item)) {
        if (item === WAIT) return WAIT;
        this.drained = true;
        break;
      }
      if (this.$closed) return END;
      const reply = ask?.(item);
      if (isThenable(reply) || isSignal(reply)) {
        this.asked = item;
        return answer.start(reply) as Wait;
      }
      const output = accept(item, reply);
      if (!isSkip(output)) return output;
    }
    if (flush === undefined || this.$closed) return END;
    return source.$pollClosing() === WAIT ? WAIT : flush();
  }
}
