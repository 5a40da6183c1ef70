/// <reference lib="esnext.disposable" preserve="true" />
import { closeAll, quietly } from "../../contract/closing.js";
import { canCloseAfter, release } from "../../contract/depth.js";
import { noteOverrides, readerOf } from "../../contract/overrides.js";
import { type End, END, fromOption, isEnd, type Sink } from "../../contract/signals.js";
import { DISPOSE } from "../../contract/symbols.js";
import type { Iterator } from "../../contract/types.js";
import { None, type Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { NativeBridge, type NativeIterator } from "../bridges/native.js";

export const ended = (): End => END;

/** Replaces the methods of a user's subclass once it is closed, so that they need not check for that. */
const SEALED = { next: () => None, close: () => {} };

/**
 * The base of `Iter`: the public protocol, and the rules of ending and closing.
 *
 * Members that start with `$` are the private protocol between stages. The prefix keeps them clear
 * of a subclass's own names, and they are left out of the published types.
 */
export abstract class Protocol<out T> implements Iterator<T> {
  /**
   * The class itself, once it is known to override neither `next` nor `close` of a built-in one.
   *
   * @internal
   */
  declare static $plain?: unknown;
  /**
   * The raw pull: `$step` until this closes, and `ended` ever after, so no step has to check. A caller
   * that gets `END` or a throw from it must close this iterator. One that goes on afterwards uses `$next`.
   *
   * @internal
   */
  $pull: () => T | End = this.$step;

  constructor();
  /**
   * The classes of a short pipeline name themselves, which spares it the look at `$plain`.
   *
   * @internal
   */
  constructor(BuiltIn: unknown);
  constructor(BuiltIn?: unknown) {
    if (new.target === BuiltIn || new.target.$plain === new.target) return;
    // Now, because `using` takes this method before the library next sees the iterator.
    if (this[DISPOSE] !== Protocol.prototype[DISPOSE]) disposeOnClose(this);
    noteOverrides(this, new.target);
  }

  /**
   * Gives the next item, or `None` at the end.
   *
   * @example
   * ```ts
   * const letters = of("a");
   * letters.next(); // => Some("a")
   * letters.next(); // => None
   * ```
   */
  abstract next(): Option<T>;

  /**
   * Ends the iterator and closes its sources. Closing twice does nothing more.
   *
   * A subclass that holds something overrides this, or else `[Symbol.dispose]`. Adapters, consumers, `for…of` and `using`
   * then call it once between them. Call `super.close()` in it, so that a direct call counts too.
   *
   * @example
   * ```ts
   * const numbers = count();
   * numbers.close();
   * numbers.next(); // => None
   * ```
   */
  close(): void {
    this.$pull = ended;
    Object.assign(this, SEALED);
  }

  /** Closes the iterator at the end of a `using` block. */
  [DISPOSE](): void {
    readerOf(this).$close();
  }

  /** Serves `for…of`, spreading and destructuring. Leaving early closes the iterator. */
  [Symbol.iterator](): NativeIterator<T> {
    return new NativeBridge(readerOf(this));
  }

  /**
   * The library's class that this is or extends, whose `next` and `close` a user may have overridden.
   *
   * @internal
   */
  get $builtIn(): Protocol<unknown> {
    return Protocol.prototype;
  }

  /** @internal */
  get $closed(): boolean {
    return this.$pull === ended;
  }

  /**
   * Works out one item. The default serves a user's subclass, which has only `next()`.
   *
   * @internal
   */
  $step(): T | End {
    return fromOption(checkOption("next", "its result", this.next()));
  }

  /**
   * Lets go of what this holds. Runs once. The default serves a user's subclass.
   *
   * @internal
   */
  $cleanUp(): void {
    try {
      this.close();
    } finally {
      Object.assign(this, SEALED);
    }
  }

  /**
   * The loop under every consumer: feeds `sink` until it declines (`false`) or the items run out
   * (`true`). Only closing may follow. An override keeps its state in fields, not in locals,
   * because the sink may step or close this iterator.
   *
   * @internal
   */
  $drive(sink: Sink<T>): boolean {
    for (let item = this.$pull(); !isEnd(item); item = this.$pull()) {
      if (!sink(item)) return false;
    }
    return true;
  }

  /**
   * How many items are probably left, or 0 if that is unknown. It only sizes allocations.
   *
   * @internal
   */
  $size(): number {
    return 0;
  }

  /**
   * `$pull`, which also closes this iterator when it ends or throws.
   *
   * @internal
   */
  $next(): T | End {
    try {
      const item = this.$pull();
      if (!isEnd(item)) return item;
    } catch (error) {
      this.$fail(error);
    }
    this.$close();
    return END;
  }

  /**
   * `$drive`, which also closes this iterator, however the loop ends.
   *
   * @internal
   */
  $run(sink: Sink<T>): boolean {
    let ranOut: boolean;
    try {
      ranOut = this.$drive(sink);
    } catch (error) {
      this.$fail(error);
    }
    this.$close();
    return ranOut;
  }

  /** @internal */
  $close(): void {
    if (this.$pull === ended) return;
    this.$pull = ended;
    release(this);
  }

  /**
   * Closes this iterator and throws `error`, which a failing cleanup does not replace.
   *
   * @internal
   */
  $fail(error: unknown): never {
    if (canCloseAfter(error)) quietly(() => this.$close());
    throw error;
  }
}

/** For a subclass whose cleanup is in `[Symbol.dispose]` alone: has that and `close` run it once between them. */
function disposeOnClose(iter: Protocol<unknown>): void {
  const { close, [DISPOSE]: dispose } = iter;
  if (close !== iter.$builtIn.close) return;
  let isDisposed = false;
  iter.close = iter[DISPOSE] = () => {
    if (isDisposed) return;
    isDisposed = true;
    closeAll([() => dispose.call(iter), () => close.call(iter)]);
  };
}
