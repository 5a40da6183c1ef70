import type { AsyncSource } from "../../contract/async-types.js";
import { adoptAllAsync, adoptAsync } from "../sources/from.js";
import { closeTogether } from "./close.js";
import type { AsyncIter } from "./iter.js";
import type { Sources } from "./protocol.js";
import { AsyncStage } from "./stage.js";

/** An async iterator that owns one source. */
export abstract class AsyncAdapter<In, out Out> extends AsyncStage<Out> {
  /** @internal */
  protected readonly source: AsyncIter<In>;

  constructor(method: string, source: AsyncSource<In>) {
    super();
    this.source = adoptAsync(method, source);
  }

  /** @internal */
  override $lastingSources(): Sources {
    return [this.source];
  }

  /** @internal */
  override $startsFile(): boolean {
    return this.source.$startsFile();
  }

  /** @internal */
  override $cleanUp(): unknown {
    return this.source.$close();
  }
}

/** An async iterator that owns several sources. */
export abstract class AsyncCombiner<In, out Out> extends AsyncStage<Out> {
  /** @internal */
  protected readonly sources: AsyncIter<In>[];

  constructor(method: string, sources: readonly AsyncSource<In>[]) {
    super();
    this.sources = adoptAllAsync(method, sources);
  }

  /** @internal */
  override $lastingSources(): Sources {
    return this.sources;
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeTogether(this.sources);
  }
}
