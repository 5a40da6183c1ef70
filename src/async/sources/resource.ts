import type { Awaitable } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { checkStep } from "../../contract/foreign.js";
import { type Poll, WAIT, type Wait } from "../../contract/signals.js";
import { noCleanup, type Ticket, ticketFor } from "../../contract/tracking.js";
import type { AnyStep, StepItem } from "../../contract/types.js";
import { checkSpec } from "../../sync/index.js";
import type { Option } from "../../values/index.js";
import { AsyncStopIter } from "../adapters/stop.js";
import { cleanUpAfter } from "../core/abort.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";

/** How to open, read and close something, for {@link resourceAsync}. Each step may be async. */
export interface AsyncResourceSpec<Handle, T> {
  /** Runs at the first pull. `signal` aborts on close. */
  open: (signal: AbortSignal) => Awaitable<Handle>;
  /** Gives the next item, or `None` at the end. Calls never overlap. */
  next: (handle: Handle, signal: AbortSignal) => Awaitable<Option<T>>;
  /**
   * Runs once, and only if `open` succeeded. It may run while a `next` is pending, to interrupt it.
   */
  close: (handle: Handle) => unknown;
}

/** An {@link AsyncResourceSpec} whose `next` gives native results, or `Option`s of several types. */
type AsyncStepSpec<Handle, S> = {
  open: (signal: AbortSignal) => Awaitable<Handle>;
  next: (handle: Handle, signal: AbortSignal) => Awaitable<S>;
  close: (handle: Handle) => unknown;
};

class AsyncHandleIter<Handle, T> extends AsyncStage<T> {
  private opening: Promise<Handle> | undefined;
  private handle: Handle | Wait = WAIT;
  private readonly opened = new Pending<Handle>(this);
  private readonly read = new Pending<Option<T>>(this);
  private readonly controller = new AbortController();
  private ticket: Ticket | undefined;

  constructor(
    private readonly spec: AsyncResourceSpec<Handle, T>,
    private readonly method: string,
  ) {
    super();
    this.ticket = ticketFor(method);
  }

  /** @internal */
  $step(): Poll<T> {
    if (this.opening === undefined) this.opened.start(this.open());
    if (this.handle === WAIT) this.handle = this.opened.take();
    const { handle, read } = this;
    if (handle === WAIT) return WAIT;
    const step = read.idle
      ? read.start(this.spec.next(handle, this.controller.signal))
      : read.take();
    return step === WAIT ? WAIT : checkStep<T>("resourceAsync", "next's result", step);
  }

  /** @internal */
  override $interrupt(): Sources {
    // The handle may end with its signal, and callbacks downstream may still be using it.
    if (!this.$gate) this.controller.abort();
    return [];
  }

  /** @internal */
  override $letGo(): void {
    this.controller.abort();
    // Every other method reads a file.
    if (this.method !== "resourceAsync") this.$closeAhead();
  }

  /** @internal */
  override $cleanUp(): unknown {
    this.ticket?.closed();
    this.controller.abort();
    const close = (handle: Handle): unknown =>
      cleanUpAfter(this.controller.signal, () => this.spec.close(handle));
    return this.opening?.then(close, ignore);
  }

  private open(): Promise<Handle> {
    (this.ticket ??= ticketFor(this.method))?.opened();
    // `opening` is set before open() runs, in case that closes the iterator.
    let settle!: (handle: Promise<Handle>) => void;
    this.opening = new Promise((resolve) => (settle = resolve));
    settle(new Promise((resolve) => resolve(this.spec.open(this.controller.signal))));
    return this.opening;
  }
}

/** `resourceAsync`, on behalf of `method`. */
export function readHandle<Handle, T>(
  method: string,
  spec: AsyncResourceSpec<Handle, T>,
): AsyncIter<T> {
  return new AsyncHandleIter(checkSpec(method, spec), method);
}

/**
 * Wraps something that must be closed. It is opened at the first pull, and closed on every way out.
 * Closing aborts the signal of `open` and `next`. It waits for an `open` in flight, and closes its handle.
 *
 * @example
 * ```ts
 * const jobs = resourceAsync({
 *   open: async () => ["a", "b"],
 *   next: async (queue) => Option.fromNullable(queue.pop()),
 *   close: async (queue) => (queue.length = 0),
 * });
 * [await jobs.first(), jobs.closed]; // => [Some("b"), true]
 * ```
 */
export function resourceAsync<Handle, T>(spec: AsyncResourceSpec<Handle, T>): AsyncStopIter<T>;
export function resourceAsync<Handle, S extends AnyStep>(
  spec: AsyncStepSpec<Handle, S>,
): AsyncStopIter<StepItem<S>>;
export function resourceAsync(spec: AsyncStepSpec<unknown, AnyStep>): AsyncStopIter<unknown> {
  return new AsyncStopIter(
    readHandle("resourceAsync", spec as AsyncResourceSpec<unknown, unknown>),
    noCleanup,
  );
}
