import { checkFunction } from "../../contract/checks.js";
import { END, type End, isEnd, isSkip, type Sink, type Skip } from "../../contract/signals.js";
import type { Held, Source } from "../../contract/types.js";
import { Adapter } from "./adapter.js";

/** What the async side needs of an adapter that turns each input into at most one output. */
export interface Rule<In, Out> {
  /** @internal */
  $ready?(): Out | Skip | End;
  /** @internal */
  $ask(item: In): unknown;
  /** @internal */
  $accept(item: In, answer: unknown): Out | Skip | End;
  /** @internal */
  $flush(): Out | End;
}

/**
 * An adapter that turns each input into at most one output.
 *
 * It states its rule in `$ask`, `$accept` and `$flush`, which never touch the source. This class
 * runs the rule by pull and by push. The async side runs the same rule, and waits between `$ask`
 * and `$accept` when the answer is a promise.
 */
export abstract class Transform<In, out Out, Answer = unknown> extends Adapter<In, Out> {
  /**
   * An output that takes no input, or `SKIP`. See {@link ReadyTransform}.
   *
   * @internal
   */
  $ready?(): Out | Skip | End;

  /**
   * Calls the user's callback, if the adapter has one.
   *
   * @internal
   */
  $ask(_item: In): Answer {
    return undefined as Answer;
  }

  /**
   * Decides what comes of an item.
   *
   * @internal
   */
  abstract $accept(item: In, answer: Answer): Out | Skip | End;

  /**
   * Gives up what is still held once the source has ended, one output a call.
   *
   * @internal
   */
  $flush(): Out | End {
    return END;
  }

  /** @internal */
  $step(): Out | End {
    for (;;) {
      const item = this.source.$next();
      if (isEnd(item)) return this.$flush();
      const output = this.$accept(item, this.$ask(item));
      if (!isSkip(output)) return output;
    }
  }

  /** @internal */
  override $drive(sink: Sink<Out>): boolean {
    let wanted = true;
    const ranOut = this.source.$drive((item) => {
      const output = this.$accept(item, this.$ask(item));
      return isSkip(output) || (!isEnd(output) && (wanted = sink(output)));
    });
    if (!ranOut) return wanted;
    this.source.$close();
    return super.$drive(sink);
  }
}

/** A {@link Transform} whose callback gets the value alone. */
export abstract class CallbackTransform<In, out Out, Answer> extends Transform<In, Out, Answer> {
  private readonly fn: Held<[In], Answer>;

  constructor(method: string, source: Source<In>, name: string, fn: (value: In) => Answer) {
    super(method, source);
    this.fn = checkFunction(this, method, name, fn);
  }

  /** @internal */
  override $ask(item: In): Answer {
    const { fn } = this;
    return fn(item);
  }
}

/** A {@link Transform} that may have an output, or know that it has ended, without another input. */
export abstract class ReadyTransform<In, out Out> extends Transform<In, Out> {
  /** @internal */
  abstract override $ready(): Out | Skip | End;

  /** @internal */
  override $step(): Out | End {
    const ready = this.$ready();
    return isSkip(ready) ? super.$step() : ready;
  }

  /** @internal */
  override $drive(sink: Sink<Out>): boolean {
    let wanted = true;
    /** Sends what is ready, and says whether to go on. */
    const sendReady = (): boolean => {
      for (let ready = this.$ready(); !isSkip(ready); ready = this.$ready()) {
        if (isEnd(ready) || this.$closed || !(wanted = sink(ready))) return false;
      }
      return true;
    };
    if (sendReady()) super.$drive((output) => (wanted = sink(output)) && sendReady());
    return wanted;
  }
}
