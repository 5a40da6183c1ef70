import { type End, toOption } from "../../contract/signals.js";
import type { Option } from "../../values/index.js";
import { INSPECT } from "../../values/show.js";
import { Iter } from "./iter.js";

/** The base of the library's own iterators, which write `$step` and get a lawful `next()`. */
export abstract class Stage<out T> extends Iter<T> {
  constructor() {
    super();
    this.$pull = this.$step;
  }

  next(): Option<T> {
    return toOption(this.$next());
  }

  override close(): void {
    this.$close();
  }

  /** @internal */
  abstract override $step(): T | End;

  /** @internal */
  override $release(): void {}

  /** @internal */
  [INSPECT](): string {
    return `Iter { ${this.$closed ? "closed" : "open"} }`;
  }
}
