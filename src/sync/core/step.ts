import { END, type End, isSkip, SKIP, type Skip } from "../../contract/signals.js";
import type { LiftIter } from "../sources/lift.js";

export const enum Kind {
  Map,
  Filter,
  Take,
  Drop,
}

/**
 * All the state of a `map`, `filter`, `take` or `drop`. Steps in a row are linked, and the last of them runs
 * them all, with no call in between. It keeps nothing in locals, because a callback may pull or close any
 * stage (law 10). Every kind has this one shape, so the loop stays fast whatever the program has run.
 */
export class Step {
  fn: (item: never, index: number) => unknown = Boolean;
  /** The index that the callback gets next, or how many items are left to take or to drop. */
  count = 0;
  /** The step that follows, once there is one. */
  below: Step | undefined = undefined;
  readonly first: Step;
  /** The nearest take at or above this step, and the nearest above it. */
  readonly limit: Step | undefined;
  private readonly limitAbove: Step | undefined;

  constructor(
    readonly kind: Kind,
    above: Step | undefined,
    /** What the first step reads, if that is an array, which the loop then indexes itself. */
    readonly array: LiftIter<unknown> | undefined,
    /** How many simple stages in a row end here, whether or not they are linked. */
    readonly depth: number,
  ) {
    this.first = above === undefined ? this : above.first;
    this.limitAbove = above?.limit;
    this.limit = kind === Kind.Take ? this : this.limitAbove;
    if (above !== undefined) above.below = this;
  }

  /**
   * Asks every take down to here for one more item, and says whether they all allow it. A take counts an
   * item before it is read, so a callback that pulls this pipeline cannot use up its place.
   */
  reserve(): boolean {
    for (let take = this.limit; take !== undefined; take = take.limitAbove) {
      if (take.count-- <= 0) return false;
    }
    return true;
  }

  get isLoneMap(): boolean {
    return this.kind === Kind.Map && this.first === this;
  }

  /** The most outputs that the takes allow, or 0 if a step may leave items out. */
  mostIfAllPass(): number {
    let most = Infinity;
    for (let step = this.first; ; step = step.below!) {
      if (step.kind === Kind.Take) most = Math.min(most, step.count);
      else if (step.kind !== Kind.Map) return 0;
      if (step === this) return most;
    }
  }

  /** What the steps down to here make of a reserved `item`: an output, `SKIP` to ask for another, or `END`. */
  run(item: unknown): unknown {
    for (let step = this.first; ; step = step.below!) {
      const { kind, fn } = step;
      if (kind === Kind.Map) item = fn(item as never, step.count++);
      else if (kind === Kind.Filter) {
        if (!fn(item as never, step.count++)) return step.skip();
      } else if (kind === Kind.Drop && step.count-- > 0) return step.skip();
      if (step === this) return item;
    }
  }

  /** The next output, if there is an `array`. */
  nextOfArray(): unknown | End {
    const array = this.array!;
    if (!this.reserve()) return END;
    while (array.$index < array.$items.length) {
      const output = this.run(array.$items[array.$index++]);
      if (!isSkip(output)) return output;
    }
    return END;
  }

  /** The takes below this step are still owed an item, and those above must allow another. */
  private skip(): Skip | End {
    return this.reserve() ? SKIP : END;
  }
}
