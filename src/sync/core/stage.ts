import { closeAll } from "../../contract/closing.js";
import { isPartial } from "../../contract/fate.js";
import { shareFate } from "../../contract/overrides.js";
import { type End, toOption } from "../../contract/signals.js";
import type { Option } from "../../values/index.js";
import { INSPECT } from "../../values/show.js";
import { Iter } from "./iter.js";

/** The base of the library's own iterators, which write `$step` and get a lawful `next()`. */
export abstract class Stage<out T> extends Iter<T> {
  next(): Option<T> {
    return toOption(this.$next(undefined, "ended"));
  }

  override close(): void {
    this.$fate ??= "closed";
    this.$close();
  }

  /** @internal */
  override get $builtIn(): Iter<unknown> {
    return Stage.prototype;
  }

  /** @internal */
  $standIn(): Iter<T> {
    return new StandIn(this);
  }

  /** @internal */
  abstract override $step(): T | End;

  /** @internal */
  override $cleanUp(): void {}

  /** @internal */
  [INSPECT](): string {
    return `Iter { ${this.$closed ? "closed" : "open"} }`;
  }
}

/** Reads a user's subclass of a built-in class through its public methods. */
class StandIn<T> extends Iter<T> {
  constructor(private readonly iter: Iter<T>) {
    super();
  }

  get $isPartial(): boolean {
    return isPartial(this.iter);
  }

  next(): Option<T> {
    return this.iter.next();
  }

  override close(): void {
    shareFate(this, this.iter);
    closeAll([() => this.iter.close(), this.iter]);
  }
}
