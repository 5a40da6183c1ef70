import type { AsyncSource } from "../../contract/async-types.js";
import { adoptAsync } from "../sources/from.js";
import type { AsyncIter } from "./iter.js";
import { AsyncStage } from "./stage.js";

/** An async iterator that owns one source, and is woken by it. */
export abstract class AsyncAdapter<In, out Out> extends AsyncStage<Out> {
  /** @internal */
  protected readonly source: AsyncIter<In>;

  constructor(method: string, source: AsyncSource<In>) {
    super();
    this.source = adoptAsync(method, source);
    this.source.$listen(this);
  }

  /** @internal */
  override $release(): unknown {
    return this.source.$close();
  }
}
