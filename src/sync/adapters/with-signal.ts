import { type Owner, refuse } from "../../contract/checks.js";
import { drive, pull } from "../../contract/fate.js";
import type { End, Sink } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { invalid } from "../../values/invalid.js";
import { Adapter } from "../core/adapter.js";

/** The part of an `AbortSignal` that is read. Spelled out, so the types need no DOM or Node. */
export interface SignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
}

export function checkSignal<S extends SignalLike>(owner: Owner, signal: S): S {
  if (typeof signal?.aborted === "boolean") return signal;
  return refuse(owner, invalid(TypeError, "withSignal", "signal", "an AbortSignal", signal));
}

/**
 * The iterator of {@link Iter.withSignal}.
 *
 * @example
 * ```ts
 * new WithSignalIter([1], new AbortController().signal).collect(); // => [1]
 * ```
 */
export class WithSignalIter<out T> extends Adapter<T, T> {
  private readonly signal: SignalLike;

  constructor(source: Source<T>, signal: SignalLike) {
    super("withSignal", source);
    this.signal = checkSignal(this, signal);
  }

  /** @internal */
  $step(): T | End {
    this.check();
    return pull(this.source, this);
  }

  /** @internal */
  override $drive(sink: Sink<T>): boolean {
    return this.check() && drive(this.source, (item) => sink(item) && this.check(), this);
  }

  /** @internal */
  override $inHand(): T[] {
    return this.source.$inHand();
  }

  private check(): true {
    if (!this.signal.aborted || this.$closed) return true;
    this.$fate ??= "threw";
    throw this.signal.reason;
  }
}
