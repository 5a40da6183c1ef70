/// <reference lib="esnext.disposable" preserve="true" />
import { closeAll, throwAfter } from "../../contract/closing.js";
import { canCloseAfter, release } from "../../contract/depth.js";
import {
  checkEnd,
  drive,
  type Fate,
  type Fated,
  noteEnd,
  pullUnchecked,
} from "../../contract/fate.js";
import { readerOf, standInOf } from "../../contract/overrides.js";
import { type End, END, fromOption, isEnd, type Sink } from "../../contract/signals.js";
import { DISPOSE } from "../../contract/symbols.js";
import type { Iterator } from "../../contract/types.js";
import { None, type Option } from "../../values/index.js";
import { checkOption } from "../../values/invalid.js";
import { NativeBridge, type NativeIterator } from "../bridges/native.js";

export const ended = (): End => END;

/** Replaces the methods of a user's subclass once it is closed, so that they need not check for that. */
const SEALED = {
  next(this: Fated): None {
    checkEnd(this);
    return None;
  },
  close() {},
};

/**
 * The base of `Iter`: the public protocol, and the rules of ending and closing.
 *
 * Members that start with `$` are the private protocol between stages. The prefix keeps them clear
 * of a subclass's own names, and they are left out of the published types.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- the constructors set both
export abstract class Protocol<out T> implements Iterator<T> {
  constructor();
  /**
   * A class that short pipelines make often passes itself as `BuiltIn`, to skip the search for overrides. It then
   * sets `$pull` and `$fate` itself, which is quicker there than in a constructor that sees every class.
   *
   * @internal
   */
  constructor(BuiltIn: unknown);
  constructor(BuiltIn?: unknown) {
    if (new.target === BuiltIn) return;
    this.$pull = this.$step;
    this.$extend();
  }

  /**
   * Readies an iterator whose class may be a user's.
   *
   * @internal
   */
  protected $extend(): void {
    this.$fate = null;
    // Now, because `using` takes this method before the library next sees the iterator.
    if (this[DISPOSE] !== Protocol.prototype[DISPOSE]) disposeOnClose(this);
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
    this.$fate ??= "closed";
    this.$pull = ended;
    Object.assign(this, SEALED);
  }

  /**
   * Closes the iterator as a loop does that is left early. With this and `throw`, it can serve as a native iterator.
   *
   * @example
   * ```ts
   * const numbers = count().onClose(() => {});
   * const [first] = { [Symbol.iterator]: () => numbers };
   * [first, numbers.closed]; // => [0, true]
   * ```
   */
  return(): None {
    standInOf(this).$close();
    return None;
  }

  /**
   * Closes the iterator as `return` does, and throws `error`.
   *
   * @example
   * ```ts
   * Result.try(() => count().throw("stop")); // => Err("stop")
   * ```
   */
  throw(error?: unknown): None {
    return standInOf(this).$fail(error);
  }

  /** Closes the iterator at the end of a `using` block. */
  [DISPOSE](): void {
    const iter = standInOf(this);
    iter.$fate ??= "disposed";
    iter.$close();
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

  /**
   * What its `$pull` gives at the end. Each copy of the package has its own.
   *
   * @internal
   */
  get $end(): End {
    return END;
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
    const step = this.next();
    // A subclass that closes itself in its own `next` has reached its end.
    if (this.$fate === "closed") this.$fate = "read";
    return fromOption(checkOption("next", "its result", step));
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
   * because the sink may step or close this iterator. A reader calls it through `drive`.
   *
   * @internal
   */
  $drive(sink: Sink<T>): boolean {
    for (let item = pullUnchecked(this); !isEnd(item); item = pullUnchecked(this)) {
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
   * `pull`, which also closes this iterator when it ends or throws. `fate` is what its end counts as.
   *
   * @internal
   */
  $next(reader?: Fated, fate?: "read" | "ended"): T | End {
    try {
      const item = this.$pull();
      if (!isEnd(item)) return item;
    } catch (error) {
      this.$fate ??= "threw";
      this.$fail(error);
    }
    noteEnd(this, reader, fate);
    this.$close();
    return END;
  }

  /**
   * `drive`, which also closes this iterator, however the loop ends.
   *
   * @internal
   */
  $run(sink: Sink<T>, reader?: Fated): boolean {
    let ranOut: boolean;
    try {
      ranOut = drive(this, sink, reader);
    } catch (error) {
      this.$fail(error);
    }
    this.$close();
    return ranOut;
  }

  /**
   * Whether its items are the chunks of a file that nobody has told where to start.
   *
   * @internal
   */
  $startsFile(): boolean {
    return false;
  }

  /**
   * The items that it holds already and has yet to give, for a `flatten` that will never reach them.
   *
   * @internal
   */
  $inHand(): T[] {
    return [];
  }

  /**
   * How a reader closes it.
   *
   * @internal
   */
  $close(): void {
    if (this.$pull === ended) return;
    this.$fate ??= "cut";
    this.$pull = ended;
    release(this);
  }

  /**
   * Closes this iterator and throws `error`, which a failing cleanup does not replace.
   *
   * @internal
   */
  $fail(error: unknown): never {
    if (canCloseAfter(error)) throwAfter(() => this.$close(), error);
    throw error;
  }
}

// These two are fields, except in a `FusedStage`. Only an interface leaves that open.
export interface Protocol<out T> {
  /**
   * The raw pull: `$step` until this closes, and `ended` ever after, so no step has to check. A reader
   * calls it through `pull`, and must close this iterator after `END` or a throw. One that goes on afterwards uses `$next`.
   *
   * @internal
   */
  $pull(): T | End;

  /**
   * How it has come to its end. While it is open, this is `undefined` if it is known to be of a built-in class, and
   * `null` if `readerOf` has to look for overrides.
   *
   * @internal
   */
  $fate: Fate | null | undefined;
}

/** For a subclass whose cleanup is in `[Symbol.dispose]` alone: has that and `close` run it once between them. */
function disposeOnClose(iter: Protocol<unknown>): void {
  const { close, [DISPOSE]: dispose } = iter;
  if (close !== iter.$builtIn.close) return;
  let isDisposed = false;
  iter[DISPOSE] = () => {
    iter.$fate ??= "disposed";
    iter.close();
  };
  iter.close = () => {
    if (isDisposed) return;
    isDisposed = true;
    iter.$fate ??= "closed";
    closeAll([() => dispose.call(iter), () => close.call(iter)]);
  };
}
