import { Queue } from "../../collections/queue.js";
import { checkTest } from "../../contract/callbacks.js";
import { checkFunction, checkObject } from "../../contract/checks.js";
import { closeAll } from "../../contract/closing.js";
import { type Fated, isPartial, type Pollable, pull } from "../../contract/fate.js";
import { hasMethod } from "../../contract/foreign.js";
import { type End, END, type Poll, type Wait, WAIT } from "../../contract/signals.js";
import { DISPOSE } from "../../contract/symbols.js";
import type { Source } from "../../contract/types.js";
import { type Effect, unawaited } from "../../values/answers.js";
import { passOver } from "../../values/tag.js";
import { Adapter } from "../core/adapter.js";

/** What {@link Iter.pushThrough} feeds. Each of its methods may emit, and gives an `R`. */
export interface PushTarget<T, R = Effect> {
  /** Takes the next item of the source. */
  write(item: T): R;
  /** Runs only when the source has really ended. Let it throw if the input was cut short. */
  end?(): R;
  /** Runs on every way out. */
  [Symbol.dispose]?(): void;
}

const METHOD = "pushThrough";
const LATE = `${METHOD}: emit was called outside start, write and end; on the async side, have write give a promise of when it has done`;

/** The stage that runs a {@link Feeder}. */
interface Host extends Fated {
  /** Calls `settle` with `answer`, or later with what that promise gives. A failure that it cannot throw goes to `fail`. */
  follow(answer: unknown, settle: (value: unknown) => void, fail: (error: unknown) => void): void;
  /** What a pull gives while a call is under way. */
  busy(): Wait;
  /** Says that there may be something new to give. */
  notify(): void;
  /** Disposes of a target that `start` has given after the stage was closed. */
  discard(target: unknown): void;
}

/** The rule of `pushThrough`, for both sides. It feeds the target only when all that was emitted has been read. */
export class Feeder<In, Out> {
  /** What `start` has given, once it has. The host disposes of it. */
  target: PushTarget<In, unknown> | undefined = undefined;
  private state: "new" | "ready" | "calling" | "ended" | "closed" = "new";
  private readonly emitted = new Queue<Out>();
  /** An error that waits for the items that were emitted before it. */
  private thrown: [error: unknown] | undefined = undefined;
  private isReported = false;

  constructor(
    private readonly source: Pollable<In>,
    private readonly start: (emit: (value: Out) => void) => unknown,
    private readonly host: Host,
  ) {}

  step(): Poll<Out> {
    while (this.emitted.size === 0) {
      if (this.thrown) throw this.thrown[0];
      if (this.state === "ended" || this.state === "closed") return END;
      if (this.state === "calling") return this.host.busy();
      if (this.state === "new")
        this.call(() => this.start.call(undefined, this.emit), "ready", this.adopt);
      else if (this.feed() === WAIT) return WAIT;
    }
    return this.emitted.shift();
  }

  close(): void {
    this.state = "closed";
    this.emitted.clear();
  }

  private feed(): Wait | void {
    const { host, target } = this;
    const item = pull(this.source, host);
    if (item === WAIT) return WAIT;
    if (host.$closed) return;
    if (item === END) return this.call(() => isPartial(host) || target!.end?.(), "ended");
    passOver(item);
    this.call(() => target!.write(item), "ready");
  }

  private call(work: () => unknown, next: "ready" | "ended", use?: (value: unknown) => void): void {
    const finish = (): void => {
      if (this.state === "calling") this.state = next;
      this.host.notify();
    };
    const fail = (error: unknown): void => {
      this.thrown ??= [error];
      finish();
    };
    const settle = (value: unknown): void => {
      use?.(value);
      finish();
    };
    this.state = "calling";
    try {
      this.host.follow(work(), settle, fail);
    } catch (error) {
      fail(error);
    }
  }

  private readonly adopt = (given: unknown): void => {
    if (this.state === "closed") return this.host.discard(given);
    const target = checkObject(undefined, METHOD, "start's result", given as PushTarget<In>);
    this.target = target;
    checkFunction(undefined, METHOD, "write", target.write);
    if (target.end !== undefined) checkFunction(undefined, METHOD, "end", target.end);
    else if (hasMethod(target, "close")) {
      throw new TypeError(
        `${METHOD}: this has a close and no end, so input that is cut short would pass; add end: () => parser.close()`,
      );
    }
  };

  private readonly emit = (value: Out): void => {
    if (this.state === "calling") {
      if (!this.thrown) this.emitted.push(value);
    } else if (this.state !== "closed") this.thrown ??= [new TypeError(LATE)];
    else if (!this.isReported && !isPartial(this.host)) {
      // The reader has taken the items before this one for all, and there is nobody left to throw to.
      this.isReported = true;
      console.error(`nextiter: an item was lost. ${LATE}`);
    }
    this.host.notify();
  };
}

export class PushThroughIter<In, Out> extends Adapter<In, Out> {
  private readonly feeder: Feeder<In, Out>;

  constructor(source: Source<In>, start: (emit: (value: Out) => void) => unknown) {
    super(METHOD, source);
    this.feeder = new Feeder(this.source, checkTest(this, METHOD, start, "start"), this);
  }

  follow(answer: unknown, settle: (value: unknown) => void): void {
    settle(unawaited(METHOD, answer));
  }

  busy(): never {
    throw new TypeError(`${METHOD}: cannot be stepped by its own start, write or end`);
  }

  notify(): void {}

  discard(target: unknown): void {
    (target as Partial<Disposable> | undefined)?.[DISPOSE]?.();
  }

  /** @internal */
  $step(): Out | End {
    return this.feeder.step() as Out | End;
  }

  /** @internal */
  override $cleanUp(): void {
    this.feeder?.close();
    closeAll([() => this.discard(this.feeder?.target), this.source]);
  }
}
