import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { pull } from "../../contract/fate.js";
import { END, isSignal, type Poll, WAIT } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { checkNested } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { abandon, closeInTurn, closeTogether } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import type { AsyncProtocol, Sources } from "../core/protocol.js";
import { adoptAsync } from "../sources/from.js";
import { FromSyncIter } from "../sources/sync.js";

const NESTED = {
  flatMap: "fn's result",
  flatMapConcurrent: "fn's result",
  flatten: "each item",
  retry: "open's result",
};

export function adoptNested<U>(method: keyof typeof NESTED, nested: unknown): AsyncIter<U> {
  const name = NESTED[method];
  return adoptAsync(method, checkNested(method, name, nested as AsyncSource<U>), name);
}

/** So many levels of nesting are never dropped, because a callback may still add to their arrays. */
const KEPT_LEVELS = 32;

export class AsyncFlatMapIter<T, U> extends AsyncAdapter<T, U> {
  private inner: AsyncIter<U> | undefined;
  /**
   * `inner`, then the source that it delegates to, and so on. Only the last is polled, so paging by
   * recursion takes neither stack nor time for the pages before.
   */
  private readonly path: AsyncProtocol<U>[] = [];
  private index = 0;
  private readonly opening = new Pending<AsyncIter<U>>(this);

  constructor(
    private readonly method: keyof typeof NESTED,
    source: AsyncSource<T>,
    private readonly fn: (value: T, index: number) => unknown,
  ) {
    super(method, source);
    checkFunction(this, method, "fn", fn);
  }

  /** @internal */
  $step(): Poll<U> {
    const { opening, fn } = this;
    for (;;) {
      if (!opening.idle && opening.take() === WAIT) return WAIT;
      const item = this.pollInner();
      if (item !== END) return item;
      this.inner = undefined;

      const outer = pull(this.source, this);
      if (isSignal(outer)) return outer;
      if (this.$closed) return END;
      const nested = fn(outer, this.index++);
      if (isThenable(nested))
        opening.start(Promise.resolve(nested).then((late) => this.enter(late)));
      else this.enter(nested);
    }
  }

  /** @internal */
  override $delegate(): AsyncIter<U> | undefined {
    return this.inner;
  }

  /** @internal */
  override $onlyDelegates(): boolean {
    return this.source instanceof FromSyncIter && this.source.isSpentArray;
  }

  /** @internal */
  override $interrupt(): Sources {
    return [this.inner, this.source];
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeInTurn(this.inner, this.source);
  }

  private pollInner(): Poll<U> {
    const { path } = this;
    while (path.length > 0) {
      let last = path[path.length - 1];
      for (let next = last.$delegate(); next && !next.$closed; next = next.$delegate()) {
        path.push((last = next));
        this.dropBuriedPage();
      }
      const item = last.$next(path.at(-2) ?? this);
      if (item !== END) return item;
      if (path.at(-1) === last) path.pop();
    }
    return END;
  }

  /**
   * Lets go of a stage far up the path that only passes on the items of the next: a `flatMap` of an array that
   * has been read, which holds a page, or a `chain` at its last source. Neither has anything to clean up.
   */
  private dropBuriedPage(): void {
    const { path } = this;
    const index = path.length - KEPT_LEVELS;
    if (index < 0) return;
    const owner = index === 0 ? this : path[index - 1];
    if (!(owner instanceof AsyncFlatMapIter) || !path[index].$onlyDelegates()) return;
    path.splice(index, 1);
    owner.inner = path[index] as AsyncIter<U>;
    if (owner !== this) owner.path.splice(0, Infinity, owner.inner);
  }

  /** Takes on a source as soon as the callback gives it, even after closing, so that none leaks. */
  private enter(nested: unknown): AsyncIter<U> {
    const inner = adoptNested<U>(this.method, nested);
    if (this.$closed) abandon(closeTogether([inner]));
    else this.path.push((this.inner = inner));
    return inner;
  }
}
