import type { AsyncSource } from "../../contract/async-types.js";
import {
  END,
  isSignal,
  isSkip,
  type Poll,
  SKIP,
  type Skip,
  WAIT,
  type Wait,
} from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { exhausted, type Iter, pipe, type Rule } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { Pending } from "../core/pending.js";

/** Builds a sync adapter over `none`, an empty source. Only its rule is used. */
type RuleMaker<Made> = (none: Iter<never>) => Made;

/** Runs the {@link Rule} of a sync adapter, and waits whenever its callback gives a promise. */
export class AsyncTransform<In, out Out> extends AsyncAdapter<In, Out> {
  /** @internal */
  protected readonly rule: Rule<In, Out>;
  private readonly answer = new Pending<unknown>(this);
  /** The item that the pending answer is about, or that the rule must be asked about again. */
  private asked: In | Skip = SKIP;
  private drained = false;

  constructor(source: AsyncSource<In>, makeRule: RuleMaker<Rule<In, Out>>) {
    super("fromAsync", source);
    this.rule = pipe(this, () => makeRule(exhausted()));
  }

  /** @internal */
  $step(): Poll<Out> {
    const { rule, answer, source } = this;
    if (!answer.idle) {
      const settled = answer.take();
      if (settled === WAIT) return WAIT;
      const output = rule.$accept(this.asked as In, settled);
      this.asked = SKIP;
      if (output !== SKIP) return output;
    }
    if (rule.$ready) {
      const ready = rule.$ready();
      if (!isSkip(ready)) return ready;
    }
    while (!this.drained) {
      const item = isSkip(this.asked) ? source.$pull() : this.asked;
      this.asked = SKIP;
      if (isSignal(item)) {
        if (item === WAIT) return WAIT;
        this.drained = true;
        break;
      }
      if (this.$closed) return END;
      const reply = rule.$ask(item);
      if (isThenable(reply) || isSignal(reply)) {
        this.asked = item;
        return answer.start(reply) as Wait;
      }
      const output = rule.$accept(item, reply);
      if (!isSkip(output)) return output;
    }
    return source.$finish() === WAIT ? WAIT : rule.$flush();
  }
}
