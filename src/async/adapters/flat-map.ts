import type { AsyncSource } from "../../contract/async-types.js";
import { checkFunction } from "../../contract/checks.js";
import { END } from "../../contract/signals.js";
import { isThenable } from "../../contract/thenable.js";
import { checkNested } from "../../sync/index.js";
import { AsyncAdapter } from "../core/adapter.js";
import { closeInTurn, closeQuietly } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import { isSignal, Pending, type Poll, WAIT } from "../core/pending.js";
import { adoptAsync } from "../sources/from.js";

export class AsyncFlatMapIter<T, U> extends AsyncAdapter<T, U> {
  private inner: AsyncIter<U> | undefined;
  private index = 0;
  private readonly opening = new Pending<AsyncIter<U>>(this);

  constructor(
    private readonly method: "flatMap" | "flatten",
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
      const item = this.inner ? this.inner.$next() : END;
      if (item !== END) return item;
      this.inner = undefined;

      const outer = this.source.$pull();
      if (isSignal(outer)) return outer;
      const nested = fn(outer, this.index++);
      if (isThenable(nested))
        opening.start(Promise.resolve(nested).then((late) => this.enter(late)));
      else this.enter(nested);
    }
  }

  /** @internal */
  override $release(): unknown {
    return closeInTurn(this.inner, this.source);
  }

  /** Takes on a source as soon as the callback gives it, even after closing, so that none leaks. */
  private enter(nested: unknown): AsyncIter<U> {
    const name = this.method === "flatMap" ? "fn's result" : "each item";
    const inner = adoptAsync(
      this.method,
      checkNested(this.method, name, nested as AsyncSource<U>),
      name,
    );
    inner.$listen(this);
    if (this.$closed) closeQuietly([inner]);
    return (this.inner = inner);
  }
}
