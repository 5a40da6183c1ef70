import { checkNumber, SIZE } from "../../contract/checks.js";
import { SKIP, type Skip } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { Transform } from "../core/transform.js";

/**
 * The iterator of {@link Iter.stepBy}.
 *
 * @example
 * ```ts
 * new StepByIter([1, 2, 3], 2).collect(); // => [1, 3]
 * ```
 */
export class StepByIter<out T> extends Transform<T, T> {
  private index = 0;
  private readonly step: number;

  constructor(source: Source<T>, step: number) {
    super("stepBy", source);
    this.step = checkNumber(this, "stepBy", "step", step, SIZE);
  }

  /** @internal */
  $accept(item: T): T | Skip {
    return this.index++ % this.step === 0 ? item : SKIP;
  }
}
