import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { END, isSignal, type Poll, WAIT } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { checkNested } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { abandon, closeInTurn, closeTogether } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import { Pending } from "../core/pending.js";
import type { AsyncProtocol, Sources } from "../core/protocol.js";
import { adoptAsync } from "../sources/from.js";

const NESTED = {
  flatMap: "fn's result",
  flatMapConcurrent: "fn's result",
  flatten: "each item",
  retry: "open's result",
};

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

      const outer = this.source.$pull();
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
      }
      const item = last.$next();
      if (item !== END) return item;
      if (path.at(-1) === last) path.pop();
    }
    return END;
  }

  /** Takes on a source as soon as the callback gives it, even after closing, so that none leaks. */
  private enter(nested: unknown): AsyncIter<U> {
    const name = NESTED[this.method];
    const inner = adoptAsync(
      this.method,
      checkNested(this.method, name, nested as AsyncSource<U>),
      name,
    );
    if (this.$closed) abandon(closeTogether([inner]));
    else this.path.push((this.inner = inner));
    return inner;
  }
}
