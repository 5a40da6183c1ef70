import { checkNumber, type Owner, SIZE } from "../../contract/checks.js";
import { SKIP } from "../../contract/signals.js";
import type { Source } from "../../contract/types.js";
import { endsReader } from "../../values/tag.js";
import { type Rule, Transform } from "../core/transform.js";

export function stepByRule<T>(owner: Owner, step: number): Rule<T, T> {
  checkNumber(owner, "stepBy", "step", step, SIZE);
  let index = 0;
  return { accept: (item) => (index++ % step === 0 || endsReader(item) ? item : SKIP) };
}

/**
 * The iterator of {@link Iter.stepBy}.
 *
 * @example
 * ```ts
 * new StepByIter([1, 2, 3], 2).collect(); // => [1, 3]
 * ```
 */
export class StepByIter<out T> extends Transform<T, T> {
  constructor(source: Source<T>, step: number) {
    super("stepBy", source);
    this.$rule = stepByRule(this, step);
  }
}
