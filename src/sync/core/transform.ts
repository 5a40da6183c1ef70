import { type End, isEnd, isSkip, type Sink, type Skip } from "../../contract/signals.js";
import { Adapter } from "./adapter.js";
import { ended } from "./protocol.js";

/**
 * The logic of an adapter that turns each input into at most one output. It never touches the source and
 * never waits, so both sides run it: {@link Transform} at once, and `AsyncTransform` with a wait between
 * `ask` and `accept` when the answer is a promise. Its functions are called with no `this`.
 */
export interface Rule<In, Out, Answer = unknown> {
  /** An output that needs no input, `END` if none will follow, or else `SKIP`. See {@link ReadyTransform}. */
  ready?(): Out | Skip | End;
  /** Calls the user's callback. */
  ask?(item: In): Answer;
  /** Makes an output of an item and the callback's answer. `SKIP` leaves it out, and `END` ends the adapter. */
  accept(item: In, answer: Answer): Out | Skip | End;
  /** Gives what is still held once the source has ended, one output a call. */
  flush?(): Out | End;
}

const CLOSED: Rule<unknown, never> = { ready: ended, accept: ended };

/** Runs a {@link Rule}, by pull and by push. The constructor of a subclass sets the rule. */
export abstract class Transform<In, out Out> extends Adapter<In, Out> {
  /** @internal */
  declare protected $rule: Rule<In, Out>;

  /** @internal */
  $step(): Out | End {
    const { ask, accept, flush = ended } = this.$rule;
    for (;;) {
      const item = this.source.$next();
      if (isEnd(item)) return flush();
      const output = accept(item, ask?.(item));
      if (!isSkip(output)) return output;
    }
  }

  /** @internal */
  override $drive(sink: Sink<Out>): boolean {
    const { ask, accept } = this.$rule;
    let wanted = true;
    const ranOut = this.source.$drive((item) => {
      const output = accept(item, ask?.(item));
      return isSkip(output) || (!isEnd(output) && (wanted = sink(output)));
    });
    if (!ranOut) return wanted;
    this.source.$close();
    // Step by step from here, for what the rule still holds.
    return super.$drive(sink);
  }

  /** @internal */
  override $release(): void {
    // This lets go of the items that the rule holds.
    this.$rule = CLOSED;
    super.$release();
  }
}

/** A {@link Transform} whose rule has `ready`, which is asked before each input. */
export abstract class ReadyTransform<In, out Out> extends Transform<In, Out> {
  /** @internal */
  override $step(): Out | End {
    const ready = this.$rule.ready!();
    return isSkip(ready) ? super.$step() : ready;
  }

  /** @internal */
  override $drive(sink: Sink<Out>): boolean {
    let wanted = true;
    /** Sends what is ready, and says whether to go on. */
    const sendReady = (): boolean => {
      for (let ready = this.$rule.ready!(); !isSkip(ready); ready = this.$rule.ready!()) {
        if (isEnd(ready) || !(wanted = sink(ready))) return false;
      }
      return true;
    };
    if (sendReady()) super.$drive((output) => (wanted = sink(output)) && sendReady());
    return wanted;
  }
}
