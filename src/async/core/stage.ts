import { type Poll, toOption, WAIT, type Wait } from "../../contract/signals.js";
import type { Option } from "../../values/index.js";
import { INSPECT } from "../../values/show.js";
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
    await this.$close();
  }

  /** @internal */
  abstract override $step(): Poll<T>;

  /** @internal */
  override $release(): unknown {
    return undefined;
  }

  /** @internal */
  [INSPECT](): string {
    return `AsyncIter { ${this.$closed ? "closed" : "open"} }`;
  }
}
