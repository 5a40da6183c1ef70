import type { Awaitable } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { fromOption } from "../../contract/signals.js";
import { noCleanup, type Ticket, ticketFor } from "../../contract/tracking.js";
import { checkSpec } from "../../sync/index.js";
import type { Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { AsyncStopIter } from "../adapters/stop.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending, type Poll, WAIT, type Wait } from "../core/pending.js";
import { AsyncStage } from "../core/stage.js";

/** How to open, read and close something, for {@link resourceAsync}. Each step may be async. */
export interface AsyncResourceSpec<Handle, T> {
  /** Runs at the first pull. */
  open: () => Awaitable<Handle>;
  /** Gives the next item, or `None` at the end. Calls never overlap. */
  next: (handle: Handle) => Awaitable<Option<T>>;
  /**
   * Runs once, and only if `open` succeeded. It may run while a `next` is pending, to interrupt it.
   */
  close: (handle: Handle) => unknown;
}

class AsyncHandleIter<Handle, T> extends AsyncStage<T> {
  private opening: Promise<Handle> | undefined;
  private handle: Handle | Wait = WAIT;
  private readonly opened = new Pending<Handle>(this);
  private readonly read = new Pending<Option<T>>(this);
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
    const step = read.idle ? read.start(this.spec.next(handle)) : read.take();
    return step === WAIT ? WAIT : fromOption(checkOption("resourceAsync", "next's result", step));
  }

  /** @internal */
  override $release(): unknown {
    this.ticket?.closed();
    return this.opening?.then((handle) => this.spec.close(handle), ignore);
  }

  private open(): Promise<Handle> {
    (this.ticket ??= ticketFor(this.method))?.opened();
    // `opening` is set before open() runs, in case that closes the iterator.
    let settle!: (handle: Promise<Handle>) => void;
    this.opening = new Promise((resolve) => (settle = resolve));
    settle(new Promise((resolve) => resolve(this.spec.open())));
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
 * Closed while `open` is in flight, it waits for that and then closes the handle.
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
export function resourceAsync<Handle, T>(spec: AsyncResourceSpec<Handle, T>): AsyncStopIter<T> {
  return new AsyncStopIter(readHandle("resourceAsync", spec), noCleanup);
}
