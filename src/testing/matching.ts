import { checkTest } from "../contract/callbacks.js";
import { checkString } from "../contract/checks.js";
import type { Verdict } from "../values/answers.js";
import { INSPECT } from "../values/show.js";

/**
 * What {@link matching} returns.
 *
 * @example
 * ```ts
 * String(matching(isOdd, "odd")); // => "<odd>"
 * ```
 */
export class Matcher {
  /** @internal */
  constructor(
    /** @internal */ readonly $test: (item: never) => Verdict,
    private readonly label: string,
  ) {}

  /** How it reads in a failure message. */
  toString(): string {
    return `<${this.label}>`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /**
   * What chai's messages look for.
   *
   * @internal
   */
  inspect(): string {
    return this.toString();
  }
}

/**
 * Stands for an expected item, or for a part of one, in any matcher of {@link iterChai}. `label` is
 * how a failure names it; the default is the predicate's name or text.
 *
 * @example
 * ```ts
 * import { expect, use } from "chai";
 * use(iterChai);
 * expect(range(2)).to.yieldExactly([0, matching((n: number) => n > 0, "positive")]);
 * ```
 */
export function matching<T>(predicate: (item: T) => Verdict, label?: string): Matcher {
  checkTest(undefined, "matching", predicate);
  return new Matcher(
    predicate,
    checkString(undefined, "matching", "label", label ?? (predicate.name || String(predicate))),
  );
}
