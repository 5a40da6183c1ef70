import type { AsyncSource } from "../../contract/async-types.js";
import { lazySet, LazySet, type Rule } from "../../sync/index.js";
import { closeTogether } from "../core/close.js";
import type { AsyncIter } from "../core/iter.js";
import type { AsyncProtocol, Sources } from "../core/protocol.js";
import { adoptOtherAsync } from "../sources/from.js";
import { AsyncTransform } from "./transform.js";

/** Selects items by whether a second async source has them. */
export class AsyncMembership<T> extends AsyncTransform<T, T> {
  private readonly other: AsyncIter<unknown>;

  constructor(
    method: string,
    source: AsyncProtocol<T>,
    other: AsyncSource<unknown>,
    makeRule: (other: LazySet) => Rule<T, T>,
  ) {
    const adopted = adoptOtherAsync(source, method, other);
    super(
      source,
      makeRule((value) => otherHas(value)),
    );
    const otherHas: LazySet = lazySet(adopted, this);
    this.other = adopted;
  }

  /** @internal */
  override $lastingSources(): Sources {
    return [this.source, this.other];
  }

  /** @internal */
  override $cleanUp(): unknown {
    return closeTogether([this.source, this.other]);
  }
}
