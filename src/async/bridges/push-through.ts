import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { type Poll, type Wait, WAIT } from "../../contract/signals.js";
import { ASYNC_DISPOSE, DISPOSE } from "../../contract/symbols.js";
import { isThenable } from "../../contract/thenable.js";
import { Feeder } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { abandon, closeInTurn } from "../core/close.js";
import type { Sources } from "../core/protocol.js";

async function dispose(target: Partial<AsyncDisposable & Disposable> | undefined): Promise<void> {
  await (target?.[ASYNC_DISPOSE] ?? target?.[DISPOSE])?.call(target);
}

export class AsyncPushThroughIter<In, Out> extends AsyncAdapter<In, Out> {
  private readonly feeder: Feeder<In, Out>;

  constructor(source: AsyncSource<In>, start: (emit: (value: Out) => void) => unknown) {
    super("pushThrough", source);
    this.feeder = new Feeder(this.source, checkFunction(this, "pushThrough", "start", start), this);
  }

  follow(answer: unknown, settle: (value: unknown) => void, fail: (error: unknown) => void): void {
    if (isThenable(answer)) Promise.resolve(answer).then(settle).catch(fail);
    else settle(answer);
  }

  busy(): Wait {
    return this.$wait();
  }

  notify(): void {
    this.$wake();
  }

  discard(target: unknown): void {
    abandon(dispose(target as Disposable));
  }

  /** @internal */
  $step(): Poll<Out> {
    const item = this.feeder.step();
    // A late emit has to wake a reader that is waiting for the source.
    return item === WAIT ? this.$wait() : item;
  }

  /** @internal */
  override $interrupt(): Sources {
    this.feeder?.close();
    return this.$lastingSources();
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeInTurn({ $close: () => dispose(this.feeder?.target) }, this.source);
  }
}
