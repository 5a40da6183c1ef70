import type { AsyncSource } from "../../contract/async-types.js";
import type { Source } from "../../contract/types.js";
import { LazySet, type Membership } from "../../sync/index.js";
import { closeTogether } from "../core/closing.js";
import type { AsyncIter } from "../core/iter.js";
import type { AsyncProtocol, Sources } from "../core/protocol.js";
import { adoptOtherAsync } from "../sources/from.js";
import { AsyncTransform } from "./transform.js";

/** Runs the rule of a sync {@link Membership}, whose second source is async too. */
export class AsyncMembership<T> extends AsyncTransform<T, T> {
  private readonly other: AsyncIter<unknown>;

  constructor(
    method: string,
    source: AsyncProtocol<T>,
    other: AsyncSource<unknown>,
    Rule: new (source: Source<T>, other: Source<unknown>) => Membership<T>,
  ) {
    super(source, (none) => new Rule(none, none));
    this.other = adoptOtherAsync(source, method, other);
    (this.rule as Membership<T>).$other = new LazySet(this.other);
  }

  /** @internal */
  override $stop(): Sources {
    return [this.source, this.other];
  }

  /** @internal */
  override $release(): unknown {
    return closeTogether([this.source, this.other]);
  }
}
