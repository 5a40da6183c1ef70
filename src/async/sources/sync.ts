import type { Awaitable } from "../../contract/async-types.js";
import { ignore } from "../../contract/closing.js";
import { type Fated, pull } from "../../contract/fate.js";
import { type Foreign, hasMethod } from "../../contract/foreign.js";
import { readerOf } from "../../contract/overrides.js";
import { type End, END, isSignal, type Poll } from "../../contract/signals.js";
import { isPlainArray, type LiftIter, type Protocol } from "../../sync/index.js";
import type { NodeStream } from "../bridges/node-stream.js";
import { Pending } from "../core/pending.js";
import type { Sources } from "../core/protocol.js";
import { AsyncStage } from "../core/stage.js";
import { ForeignAsyncIter } from "./foreign.js";

/** How many items a sync source gives before it lets other microtasks, such as a `close()`, run. */
const TURN = 4096;

/** A promise or a Node stream that fails before its turn must not count as unhandled. */
function handle(item: unknown): void {
  if (typeof item !== "object" || item === null) return;
  if (item instanceof Promise) item.catch(ignore);
  else if ("_readableState" in item && hasMethod(item, "on"))
    (item as NodeStream).on("error", ignore);
}

/** A sync source, as this side reads it. Making an `Iter` of it would put every sync method in the user's bundle. */
interface SyncSource<T> extends Fated {
  $pull(): Poll<T>;
  $inHand?(): T[];
  $startsFile?(): boolean;
  $close(): unknown;
}

/** Whether it is an `Iter` of this copy of the package. `instanceof` would put that class in the bundle. */
const isIter = <T>(items: Iterable<T>): items is Protocol<T> =>
  (items as Partial<Protocol<T>>).$end === END;

class ArraySource<T> implements SyncSource<T> {
  private index = 0;

  constructor(private items: T[]) {}

  get isRead(): boolean {
    return this.index >= this.items.length;
  }

  $pull(): T | End {
    return this.isRead ? END : this.items[this.index++];
  }

  $inHand(): T[] {
    return this.items.slice(this.index);
  }

  $close(): void {
    this.items = [];
  }
}

/** Reads a sync source, and awaits items that are promises, as `for await` does. */
export class FromSyncIter<T> extends AsyncStage<T> {
  private readonly pending = new Pending<T>(this);
  private pulls = 0;
  /** The promise that `pending` is waiting for, or has the value of. */
  private awaited: unknown;
  private readonly source: SyncSource<Awaitable<T>>;
  /** The source, if it is an iterator, and so cannot be read twice. */
  private readonly stepped: Foreign | undefined;

  constructor(items: Iterable<Awaitable<T>>) {
    super();
    this.stepped = hasMethod(items, "next") ? (items as unknown as Foreign) : undefined;
    if (isPlainArray(items)) this.source = new ArraySource(items as T[]);
    else if (isIter(items)) this.source = readerOf(items);
    else {
      const iterable = { [Symbol.asyncIterator]: () => items[Symbol.iterator]() };
      this.source = new ForeignAsyncIter<T>(this.stepped, iterable as never);
    }
    const held = (items as Partial<LiftIter<T>>).$items ?? items;
    if (Array.isArray(held) || held instanceof Set) held.forEach(handle);
  }

  /** Whether it reads an array, and has given all that is in it. */
  get isSpentArray(): boolean {
    return this.source instanceof ArraySource && this.source.isRead && this.pending.idle;
  }

  /** @internal */
  $step(): Poll<T> {
    const { pending, source } = this;
    if (!pending.idle) return pending.take();
    const item = source instanceof ArraySource ? source.$pull() : pull(source, this);
    if (isSignal(item)) return item;
    const polled = pending.start(++this.pulls % TURN === 0 ? Promise.resolve(item) : item);
    if (isSignal(polled) && this.$drop) this.awaited = item;
    return polled;
  }

  /** @internal */
  override $interrupt(): Sources {
    const { $drop: drop } = this;
    if (drop && !this.pending.idle) drop(this.awaited);
    if (drop) this.source.$inHand?.().forEach(drop);
    return [];
  }

  /** @internal */
  override $head(): unknown {
    return this.stepped ?? this;
  }

  /** @internal */
  override $startsFile(): boolean {
    return this.source.$startsFile?.() === true;
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.source.$close();
  }
}
