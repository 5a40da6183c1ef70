import type { AsyncSource } from "../../contract/async-types.js";
import { checkCompare } from "../../contract/callbacks.js";
import type { Order } from "../../contract/order.js";
import type { Poll } from "../../contract/signals.js";
import { mergeSortedRule, pipe, SourceList } from "../../sync/index.js";
import { abandon, closeQuietly, closeTogether } from "../core/close.js";
import { adoptAllAsync, adoptAsync } from "../sources/from.js";
import { AsyncMixer } from "./mixer.js";

const METHOD = "mergeSortedAsync";

export class AsyncMergeSortedIter<T> extends AsyncMixer<T, T> {
  private readonly list: SourceList<AsyncSource<T>>;

  constructor(sources: Iterable<AsyncSource<T>>, compare: Order<T> | undefined) {
    const list = new SourceList(METHOD, sources, (source) =>
      closeQuietly([adoptAsync(METHOD, source)]),
    );
    super(METHOD, list.isLazy ? [] : list.read(), (adopted, stage) =>
      pipe(list.iter, () => mergeSortedRule(adopted, stage, checkCompare(stage, METHOD, compare))),
    );
    this.list = list;
  }

  /** @internal */
  override $step(): Poll<T> {
    if (!this.list.iter.$closed) {
      for (const source of adoptAllAsync(METHOD, this.list.read(this))) this.sources.push(source);
      if (this.$closed) abandon(closeTogether(this.sources));
    }
    return super.$step();
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeTogether([...this.sources, this.list?.iter].filter(Boolean));
  }
}
