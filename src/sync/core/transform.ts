import { drive } from "../../contract/fate.js";
import { type End, isEnd, isSkip, type Sink, type Skip, SKIP } from "../../contract/signals.js";
import { Adapter } from "./adapter.js";
import { ended } from "./protocol.js";

/**
 * The logic of an adapter that turns each input into at most one output. It never touches the source and
 * never waits, so both sides run it: {@link Transform} at once, and `AsyncTransform` with a wait between
 * `ask` and `accept` when the answer is a promise. Its functions are called with no `this`.
 */
export interface Rule<In, Out, Answer = unknown> {
  /** An output that needs no input, `END` if none will follow, or else `SKIP`. */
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
    const { ready, ask, accept, flush = ended } = this.$rule;
    let output = ready ? ready() : SKIP;
    while (isSkip(output)) {
      const item = this.source.$next(this);
      output = isEnd(item) ? flush() : accept(item, ask?.(item));
    }
    return output;
  }

  /** @internal */
  override $drive(sink: Sink<Out>): boolean {
    const { ready, ask, accept } = this.$rule;
    let wanted = true;
    /** Sends an output and what is ready after it, and says whether to go on. */
    const send = (output: Out | Skip | End): boolean =>
      isSkip(output) ||
      (!isEnd(output) && (wanted = sink(output)) && (!ready || send(this.$rule.ready!())));
    if (ready && !send(ready())) return wanted;
    const take = (item: In): boolean => {
      let output: Out | Skip | End;
      try {
        output = accept(item, ask?.(item));
      } catch (error) {
        this.$fate ??= "threw";
        throw error;
      }
      return send(output);
    };
    if (!drive(this.source, take, this)) return wanted;
    this.source.$close();
    // Step by step from here, for what the rule still holds.
    return super.$drive(sink);
  }

  /** @internal */
  override $cleanUp(): void {
    // This lets go of the items that the rule holds.
    this.$rule = CLOSED;
    super.$cleanUp();
  }
}
