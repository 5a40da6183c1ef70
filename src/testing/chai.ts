import { checkNumber, LIMIT } from "../contract/checks.js";
import type { Source } from "../contract/types.js";
import { adopt } from "../sync/index.js";
import { holds } from "../values/answers.js";
import { Err, None, Ok, Option, Result, Some } from "../values/index.js";
import { invalid } from "../values/invalid.js";
import { Inquiry, type Tools, type Verdict } from "./inquiry.js";
import { Matcher } from "./matching.js";
import { SOURCE_MATCHERS } from "./source-matchers.js";

import "./chai-types.js";

// The parts of chai that the plugin uses.
interface Assertion {
  assert(
    pass: boolean,
    message: () => string,
    negated: () => string,
    expected: unknown,
    actual: unknown,
    showDiff: boolean,
  ): void;
}
interface Chai {
  Assertion: {
    addMethod(name: string, method: (this: Assertion, ...args: unknown[]) => void): void;
  };
}
interface Utils {
  flag(assertion: Assertion, name: string, ...value: unknown[]): unknown;
  inspect(value: unknown): string;
  eql(
    a: unknown,
    b: unknown,
    options: { comparator(a: unknown, b: unknown): boolean | null },
  ): boolean;
}

function toolsOf(utils: Utils): Tools {
  const comparator = (actual: unknown, expected: unknown): boolean | null =>
    expected instanceof Matcher ? holds("matching", expected.$test(actual as never)) : null;
  const show = (value: unknown): string => {
    if (!Option.is(value) && !Result.is(value)) return utils.inspect(value);
    if (value.kind === "none") return "None";
    return value.kind === "err"
      ? `Err(${show(value.error)})`
      : `${value.kind === "ok" ? "Ok" : "Some"}(${show(value.value)})`;
  };
  return { fits: (actual, expected) => utils.eql(actual, expected, { comparator }), show };
}

function report(
  assertion: Assertion,
  subject: string,
  actual: unknown,
  { pass, claim, reason, expected }: Verdict,
): void {
  // Chai fills in #{this}, #{act} and #{exp}, so an item's own "#{" is broken by a word joiner.
  const message = (text: string) => () =>
    `expected ${subject} ${text}`.replaceAll("#{", "#\u2060{");
  assertion.assert(
    pass,
    message(reason ? `${claim}: ${reason}` : claim),
    message(`not ${claim}`),
    expected,
    actual,
    !pass && expected !== undefined,
  );
}

function addSourceMatchers(chai: Chai, utils: Utils, tools: Tools): void {
  for (const [method, matcher] of Object.entries(SOURCE_MATCHERS)) {
    chai.Assertion.addMethod(method, function (...args) {
      const source = adopt(method, utils.flag(this, "object") as Source<unknown>, "the subject");
      const maxItems = checkNumber(source, method, "iterChai.maxItems", iterChai.maxItems, LIMIT);
      const inquiry = new Inquiry(
        method,
        Boolean(utils.flag(this, "negate")),
        tools,
        source,
        maxItems,
      );
      // If the assertion fails or throws, pipe closes the source without masking that.
      source.pipe(() => {
        const verdict = matcher(inquiry, ...args);
        report(this, inquiry.showSeen(), inquiry.seen, verdict);
        if (verdict.subject) utils.flag(this, "object", verdict.subject[0]);
      });
      source.$close();
    });
  }
}

function addValueMatchers(chai: Chai, utils: Utils, { fits, show }: Tools): void {
  const variants = { someOf: Some, none: () => None, okOf: Ok, errOf: Err };
  for (const [method, make] of Object.entries<(content: unknown) => unknown>(variants)) {
    chai.Assertion.addMethod(method, function (content) {
      const [actual, expected] = [utils.flag(this, "object"), make(content)];
      const [kind, name] = Option.is(expected) ? [Option, "an Option"] : [Result, "a Result"];
      if (!kind.is(actual)) throw invalid(TypeError, method, "the subject", name, actual);
      report(this, show(actual), actual, {
        pass: fits(actual, expected),
        claim: `to be ${show(expected)}`,
        expected,
      });
    });
  }
}

/** The type of {@link iterChai}. */
export interface IterChai {
  (chai: object, utils: object): void;
  /** How many items a matcher reads before it gives up undecided. Default 100,000. */
  maxItems: number;
}

/**
 * A chai plugin with matchers for sources, `Option`s and `Result`s. A matcher pulls only as far as
 * its verdict needs, and then closes the source.
 *
 * @example
 * ```ts
 * import { expect, use } from "chai";
 * use(iterChai);
 * expect(count()).to.yieldItems([3, 1]);
 * expect(count().next()).to.be.someOf(0);
 * ```
 */
export const iterChai: IterChai = Object.assign(
  (chai: object, utils: object): void => {
    const tools = toolsOf(utils as Utils);
    addSourceMatchers(chai as Chai, utils as Utils, tools);
    addValueMatchers(chai as Chai, utils as Utils, tools);
  },
  { maxItems: 100_000 },
);
