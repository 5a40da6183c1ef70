import type { Awaitable } from "../../contract/async-types.js";
import { type End, END } from "../../contract/signals.js";
import type { Held, Source } from "../../contract/types.js";
import { collect } from "../consumers/gather.js";
import { Adapter } from "../core/adapter.js";

/** Puts all the items in the reverse of the order to yield them in. It gives a promise only if a callback does. */
export type ReorderRule<T> = Held<[items: T[]], Awaitable<T[]>>;

/** An adapter that reads its whole source at the first pull, and yields it in another order. */
export abstract class Reorderer<out T> extends Adapter<T, T> {
  /** @internal */
  declare protected $rule: ReorderRule<T>;
  /** What is still to be yielded, last first, so that popping lets go of each item. */
  private stack: T[] | undefined;

  /** @internal */
  $step(): T | End {
    const stack = (this.stack ??= this.$rule(collect(this.source, this)) as T[]);
    return stack.length > 0 ? (stack.pop() as T) : END;
  }

  /** @internal */
  override $inHand(): T[] {
    return this.stack ?? this.source.$inHand();
  }

  /** @internal */
  override $cleanUp(): void {
    this.stack = undefined;
    super.$cleanUp();
  }
}

export const reverseRule = <T>(items: T[]): T[] => items;

/**
 * The iterator of {@link Iter.reverse}.
 *
 * @example
 * ```ts
 * new ReverseIter([1, 2]).collect(); // => [2, 1]
 * ```
 */
export class ReverseIter<out T> extends Reorderer<T> {
  constructor(source: Source<T>) {
    super("reverse", source);
    this.$rule = reverseRule;
  }
}
