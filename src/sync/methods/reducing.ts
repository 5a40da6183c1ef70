import { checkTest } from "../../contract/callbacks.js";
import { checkFunction } from "../../contract/checks.js";
import { readerOf } from "../../contract/overrides.js";
import { END, toOption } from "../../contract/signals.js";
import type { Effect } from "../../values/answers.js";
import type { Option } from "../../values/index.js";
import { consume } from "../consumers/collector.js";
import { average, counting, forEach, product, reduce, sum } from "../consumers/reduce.js";
import { Protocol } from "../core/protocol.js";
import { consumeSteps, Ending, lastStepOf } from "../fused/loops.js";
import type { FusedStep } from "../fused/step.js";

/** The last step of `iter`, if its loop can call `fn`. */
function stepFor(iter: Protocol<unknown>, fn: unknown): FusedStep | undefined {
  return typeof fn === "function" ? lastStepOf(iter) : undefined;
}

/** The consumers of `Iter` that reduce items to one value. */
export abstract class Reducing<out T> extends Protocol<T> {
  /**
   * Combines the items into one value, starting from `initial`. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(1, 2, 3).fold(10, (total, n) => total + n); // => 16
   * ```
   */
  fold<A>(initial: A, fn: (total: A, value: T) => A): A {
    const step = stepFor(this, fn);
    if (step) return consumeSteps(step, Ending.Fold, initial, fn);
    checkFunction(this, "fold", "fn", fn);
    // A collector would cost two more calls for each item.
    let total = initial;
    readerOf(this).$run((item) => {
      total = fn(total, item);
      return true;
    });
    return total;
  }

  /**
   * Calls `fn` with each item. Never returns on endless input.
   *
   * @example
   * ```ts
   * const seen: string[] = [];
   * of("a", "b").forEach((letter, i) => seen.push(letter + i));
   * seen; // => ["a0", "b1"]
   * ```
   */
  forEach(fn: (value: T, index: number) => Effect): void {
    const step = stepFor(this, fn);
    if (step) consumeSteps(step, Ending.ForEach, undefined, checkTest(this, "forEach", fn, "fn"));
    else consume(this, forEach(this, fn));
  }

  /**
   * Combines the items as an array's `reduce` does. Without `initial` it starts from the first item
   * and gives an `Option`, which is `None` for no items. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(1, 2, 3).reduce((a, b) => a + b); // => Some(6)
   * of(1, 2, 3).reduce((text, n) => text + n, ""); // => "123"
   * ```
   */
  reduce(fn: (total: T, value: T, index: number) => T): Option<T>;
  reduce<A>(fn: (total: A, value: T, index: number) => A, initial: A): A;
  reduce(fn: (total: T, value: T, index: number) => T, ...initial: T[]): unknown {
    const step = stepFor(this, fn);
    if (!step) return consume(this, reduce(this, fn, initial));
    if (initial.length > 0) return consumeSteps(step, Ending.Reduce, initial[0], fn);
    return toOption(consumeSteps(step, Ending.Reduce, END, fn));
  }

  /**
   * How many items there are. It pulls them all, so callbacks upstream run. It throws the error of an
   * `Err` that ends a reader. Never returns on endless input.
   *
   * @example
   * ```ts
   * chars("a😀").count(); // => 2
   * ```
   */
  count(): number {
    return consume(this, counting());
  }

  /**
   * The sum of numbers, which is 0 for none. For bigints, use `fold(0n, add)`. Never returns on
   * endless input.
   *
   * @example
   * ```ts
   * range(4).sum(); // => 6
   * ```
   */
  sum(this: Protocol<number>): number {
    const step = lastStepOf(this);
    return step ? consumeSteps(step, Ending.Sum, 0) : consume(this, sum());
  }

  /**
   * The product of numbers, which is 1 for none. Never returns on endless input.
   *
   * @example
   * ```ts
   * range(1, 5).product(); // => 24
   * ```
   */
  product(this: Protocol<number>): number {
    return consume(this, product());
  }

  /**
   * The mean of numbers, or `None` for none. Never returns on endless input.
   *
   * @example
   * ```ts
   * of(1, 2).average(); // => Some(1.5)
   * ```
   */
  average(this: Protocol<number>): Option<number> {
    return consume(this, average());
  }
}
