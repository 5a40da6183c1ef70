import { type Fate, isPartial } from "../../contract/fate.js";
import { type End, END, isSkip, SKIP } from "../../contract/signals.js";
import { holds } from "../../values/answers.js";
import { endsReader } from "../../values/tag.js";
import type { Iter } from "../core/iter.js";
import type { LiftIter } from "../sources/lift.js";

export const enum Operation {
  Map,
  Filter,
  Take,
  Drop,
}

/**
 * The state of one `map`, `filter`, `take` or `drop`. Neighbours are linked, and the last of them runs them
 * all in one loop. A class for each, calling the next, takes 1.35 to 2.3 times as long on an array.
 *
 * All four operations share this one shape, so the loop stays fast whatever else the program has run. It
 * keeps nothing in locals, because a callback may pull or close any stage of its own pipeline.
 */
export class FusedStep {
  fn: (item: never, index: number) => unknown = Boolean;
  /** The index that `fn` gets next, or how many items are left to take or to drop. */
  count = 0;
  /** The step downstream, once one is linked to this. */
  next: FusedStep | undefined = undefined;
  /** The `$fate` of its stage. */
  fate: Fate | null | undefined = undefined;
  isClosed = false;
  readonly first: FusedStep;
  /** The nearest `take` upstream, or this step if it is one. */
  readonly take: FusedStep | undefined;

  constructor(
    readonly stage: Iter<unknown>,
    readonly operation: Operation,
    readonly previous: FusedStep | undefined,
    /** What the first step reads. */
    readonly root: Iter<unknown>,
    /** The root, if that is an array. The loop then indexes it, and pulls nothing. */
    readonly array: LiftIter<unknown> | undefined,
    /** How many of the four operations follow one another up to here, linked or not. */
    readonly depth: number,
  ) {
    this.first = previous?.first ?? this;
    this.take = operation === Operation.Take ? this : previous?.take;
    if (previous !== undefined) previous.next = this;
  }

  /**
   * The rule of `take`: counts one item against every `take` up to here, and says whether all had one
   * left. It comes before the item is read, so the source is never pulled for an item too many.
   */
  takeOne(): boolean {
    for (let take = this.take; take !== undefined; take = take.previous?.take) {
      if (take.count-- <= 0) return false;
    }
    return true;
  }

  /** The rule of `map`. */
  map(item: unknown): unknown {
    const { fn } = this;
    return fn(item as never, this.count++);
  }

  /** The rules of `filter` and `drop`. */
  keeps(item: unknown): boolean {
    const { operation, fn } = this;
    if (operation !== Operation.Filter)
      return operation === Operation.Take || this.count-- <= 0 || endsReader(item);
    const answer = fn(item as never, this.count++);
    // Each way out gives a constant or a comparison, so that the loop need not test the answer a second time.
    if (answer === true) return true;
    if (answer === false) return false;
    return holds("filter", answer) === true;
  }

  /** Puts `item` through the steps up to here, once `takeOne` has allowed it. Gives the output, `SKIP` to ask for another item, or `END`. */
  run(item: unknown): unknown {
    let step = this.first;
    try {
      for (; ; step = step.next!) {
        if (step.operation === Operation.Map) item = step.map(item);
        // An item that is left out has used up a place in each `take` upstream, but in none downstream.
        else if (!step.keeps(item)) return step.takeOne() ? SKIP : END;
        if (step === this) return item;
      }
    } catch (error) {
      throw this.passOn(error, step);
    }
  }

  /** The next output, for steps that read an `array`. */
  nextOfArray(): unknown | End {
    const array = this.array!;
    if (!this.takeOne()) return END;
    while (array.$index < array.$items.length) {
      const output = this.run(array.$items[array.$index++]);
      if (!isSkip(output)) return output;
    }
    return array.$noteEnd(this.stage);
  }

  /** Whether a `take` up to here has been asked for more than it allows. */
  private get isSpent(): boolean {
    let { take } = this;
    while (take !== undefined && take.count >= 0) take = take.previous?.take;
    return take !== undefined;
  }

  /** Closes the steps up to here, which hold nothing. It says whether the root is now to be closed. */
  close(): boolean {
    const { root } = this;
    // A linked reader pulls the root, and has to learn there how this stage was closed.
    if (this.next !== undefined && isPartial(this.stage)) root.$fate ??= this.fate;
    const fate = (this.array ?? root).$fate;
    const shared = fate === "read" || fate === "threw" ? fate : undefined;
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    for (let step: FusedStep | undefined = this; step !== undefined; step = step.previous) {
      if (step.isClosed) return false;
      step.fate ??= shared ?? (step.isSpent ? "read" : "cut");
      step.isClosed = true;
    }
    return true;
  }

  /** Records that `error` has come out of every stage from that of `origin` to this one. */
  passOn(error: unknown, origin: FusedStep): unknown {
    for (let step: FusedStep | undefined = origin; step !== this.next; step = step!.next)
      step!.fate ??= "threw";
    return error;
  }

  /** The most outputs that the `take`s allow, or 0 if a step may leave items out. */
  mostIfAllPass(): number {
    let most = Infinity;
    for (let step = this.first; ; step = step.next!) {
      if (step.operation === Operation.Take) most = Math.min(most, step.count);
      else if (step.operation !== Operation.Map) return 0;
      if (step === this) return most;
    }
  }
}
