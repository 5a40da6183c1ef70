import { type End, toOption } from "../../contract/signals.js";
import type { Option } from "../../values/index.js";
import { INSPECT } from "../../values/show.js";
import { Iter } from "./iter.js";

/**
 * A {@link Stage} that sets its own `$pull`. A store in a constructor that every class passes through is
 * slow, which counts for the few classes that most short pipelines are made of.
 */
export abstract class BareStage<out T> extends Iter<T> {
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

/** The base of the library's own iterators, which write `$step` and get a lawful `next()`. */
export abstract class Stage<out T> extends BareStage<T> {
  constructor() {
    super();
    this.$pull = this.$step;
  }
}
