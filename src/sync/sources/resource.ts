import { checkTest } from "../../contract/callbacks.js";
import { checkFunction, checkObject } from "../../contract/checks.js";
import { checkStep } from "../../contract/foreign.js";
import { type End, END } from "../../contract/signals.js";
import { noCleanup, ticketFor } from "../../contract/tracking.js";
import type { AnyStep, StepItem } from "../../contract/types.js";
import { type Effect, unawaited } from "../../values/answers.js";
import type { Option } from "../../values/index.js";
import { StopIter } from "../adapters/stop.js";
import { Stage } from "../core/stage.js";

/** How to open, read and close something, for {@link resource}. */
export interface ResourceSpec<Handle, T> {
  /** Runs at the first pull. */
  open: () => Handle;
  /** Gives the next item, or `None` at the end. A native iterator's result will do too. */
  next: (handle: Handle) => Option<T>;
  /** Runs once, and only if `open` succeeded. */
  close: (handle: Handle) => Effect;
}

/** A {@link ResourceSpec} whose `next` gives native results, or `Option`s of several types. */
type StepSpec<Handle, S> = {
  open: () => Handle;
  next: (handle: Handle) => S;
  close: (handle: Handle) => Effect;
};

/** Checks that `spec` has the three functions of a resource. */
export function checkSpec<Spec>(method: string, spec: Spec): Spec {
  const members = checkObject(undefined, method, "spec", spec) as Record<string, unknown>;
  for (const name of ["open", "next", "close"]) {
    checkFunction(undefined, method, name, members[name]);
  }
  return spec;
}

class HandleIter<Handle, T> extends Stage<T> {
  private handle: Handle | End = END;
  private isOpening = false;
  private ticket = ticketFor("resource");

  constructor(private readonly spec: StepSpec<Handle, AnyStep>) {
    super();
  }

  $step(): T | End {
    if (this.handle === END) {
      if (this.isOpening) throw new TypeError("resource: cannot be stepped by its own open");
      this.isOpening = true;
      this.handle = this.spec.open();
      (this.ticket ??= ticketFor("resource"))?.opened();
      // If open() itself closed the iterator, there was no handle to release at the time.
      if (this.$closed) {
        this.$cleanUp();
        return END;
      }
    }
    return checkStep<T>("resource", "next's result", this.spec.next(this.handle));
  }

  override $cleanUp(): void {
    const { handle } = this;
    this.handle = END;
    this.ticket?.closed();
    if (handle !== END) unawaited("resource", this.spec.close(handle));
  }
}

/**
 * Wraps something that must be closed. It is opened at the first pull, and closed on every way
 * out. For something that is already open, use {@link Iter.onClose}.
 *
 * @example
 * ```ts
 * const log: string[] = [];
 * const jobs = resource({
 *   open: () => ["a", "b", "c"],
 *   next: (queue) => Option.fromNullable(queue.pop()),
 *   close: (queue) => log.push(`closed with ${queue.length} left`),
 * });
 * jobs.take(1).collect(); // => ["c"]
 * log; // => ["closed with 2 left"]
 * ```
 */
export function resource<Handle, T>(spec: ResourceSpec<Handle, T>): StopIter<T>;
export function resource<Handle, S extends AnyStep>(
  spec: StepSpec<Handle, S>,
): StopIter<StepItem<S>>;
export function resource(spec: StepSpec<unknown, AnyStep>): StopIter<unknown> {
  checkTest(undefined, "resource", checkSpec("resource", spec).close, "close");
  return new StopIter(new HandleIter(spec), noCleanup);
}
