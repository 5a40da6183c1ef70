import { isPartial } from "../../contract/fate.js";
import { shareFate } from "../../contract/overrides.js";
import { type Poll, toOption, type Wait, WAIT } from "../../contract/signals.js";
import type { Option } from "../../values/index.js";
import { INSPECT } from "../../values/show.js";
import { closeInTurn } from "./close.js";
import { AsyncIter } from "./iter.js";

export function toOptionOrWait<T>(item: Poll<T>): Option<T> | Wait {
  return item === WAIT ? WAIT : toOption(item);
}

/** The base of the library's own async iterators, which write `$step`. */
export abstract class AsyncStage<out T> extends AsyncIter<T> {
  next(): Promise<Option<T>> {
    return this.$request(() => toOptionOrWait(this.$advance()));
  }

  override async close(): Promise<void> {
    this.$fate ??= "closed";
    await this.$close();
  }

  /** @internal */
  override get $builtIn(): AsyncIter<unknown> {
    return AsyncStage.prototype;
  }

  /** @internal */
  $standIn(): AsyncIter<T> {
    return new StandIn(this);
  }

  /** @internal */
  abstract override $step(): Poll<T>;

  /** @internal */
  override $cleanUp(): unknown {
    return undefined;
  }

  /** @internal */
  [INSPECT](): string {
    return `AsyncIter { ${this.$closed ? "closed" : "open"} }`;
  }
}

/** Reads a user's subclass of a built-in class through its public methods. */
class StandIn<T> extends AsyncIter<T> {
  constructor(private readonly iter: AsyncIter<T>) {
    super();
  }

  get $isPartial(): boolean {
    return isPartial(this.iter);
  }

  next(): Promise<Option<T>> {
    return this.iter.next();
  }

  override close(): Promise<void> {
    shareFate(this, this.iter);
    return closeInTurn({ $close: () => this.iter.close() }, this.iter);
  }
}
