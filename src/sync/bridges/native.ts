import { noteEnd } from "../../contract/fate.js";
import { isEnd } from "../../contract/signals.js";
import { DISPOSE } from "../../contract/symbols.js";
import type { Protocol } from "../core/protocol.js";
import { lastStepOf } from "../fused/loops.js";
import { FusedStep } from "../fused/step.js";

/** An ECMAScript iterator. It has the native helpers wherever the runtime has them. */
export interface NativeIterator<out T> extends IteratorObject<T, undefined, unknown> {
  /** Closes the `Iter` behind it. */
  return(): IteratorResult<T, undefined>;
  /** Closes the `Iter` behind it and throws `error`, as a generator that delegates to it needs. */
  throw?(error?: unknown): IteratorResult<T, undefined>;
  /** Gives itself. */
  [Symbol.iterator](): NativeIterator<T>;
}

// The global `Iterator` is missing from older runtimes, but its prototype is always reachable.
function RuntimeIterator(): void {}
RuntimeIterator.prototype = Object.getPrototypeOf(Object.getPrototypeOf([].values()));

/** @internal */
export class NativeBridge<T>
  extends (RuntimeIterator as unknown as new () => object)
  implements NativeIterator<T>
{
  declare [Symbol.iterator]: () => NativeIterator<T>;
  /** The steps that make the items, if they read an array. */
  private step: FusedStep | undefined;
  /** Whether it has returned or thrown. Like any native iterator, it then stays done. */
  $closed = false;

  constructor(private readonly iter: Protocol<T>) {
    super();
    const step = lastStepOf(iter);
    this.step = step?.array && step;
  }

  next(): IteratorResult<T, undefined> {
    let value: unknown;
    try {
      value = this.step ? this.step.nextOfArray() : this.iter.$pull();
    } catch (error) {
      this.iter.$fate ??= "threw";
      this.throw(error);
    }
    const done = isEnd(value);
    if (done) {
      this.finish();
      value = undefined;
    }
    // One allocation site, so that an optimised for…of can do without the object.
    return { done, value } as IteratorResult<T, undefined>;
  }

  return(): IteratorResult<T, undefined> {
    this.leave();
    this.iter.$close();
    return { done: true, value: undefined };
  }

  throw(error?: unknown): never {
    this.leave();
    return this.iter.$fail(error);
  }

  [DISPOSE](): void {
    this.return();
  }

  private leave(): void {
    this.$closed = true;
    this.step = undefined;
  }

  private finish(): void {
    try {
      noteEnd(this.iter, this);
    } finally {
      this.return();
    }
  }
}
