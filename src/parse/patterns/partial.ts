import { reachBehind } from "./anchor.js";
import {
  type Choices,
  type Group,
  printAll,
  printTerm,
  type Term,
  termsInside,
  termsOf,
} from "./syntax.js";

// Makes a regex say whether more input could change its answer.
//
// The subject is the buffered text and then one unit of padding. Each atom may instead take the
// padding, which it tries first, and past the padding every term matches. So the engine ends up past
// the padding exactly if it looked at the end of the text before it had found its answer.

export const PADDING = "\0";

const END_OF_SUBJECT = "(?![\\s\\S])";
const PAD = `\\0?${END_OF_SUBJECT}`;

const looksAhead = (term: Term): boolean => term.type === "edge" && /^[$\\]/.test(term.source);
const isGroup = (term: Term, kind: Group["kind"]): term is Group =>
  term.type === "group" && term.kind === kind;

function groupsOf(reference: Term, choices: Choices): Group[] {
  const captures = termsOf(choices).filter((term) => isGroup(term, "capture"));
  return captures.filter(({ source }, i) =>
    [`\\${i + 1}`, `\\k${source.slice(2)}`].includes(reference.source),
  );
}

/** What in the regex cannot be rewritten, if anything. */
export function obstacleIn(choices: Choices, flags: string): string | undefined {
  const terms = termsOf(choices);
  const takesStrings = /\\q\{|\\p\{(RGI_|Basic_Emoji|Emoji_Keycap)/;
  if (flags.includes("v") && terms.some(({ source }) => takesStrings.test(source))) {
    return "a class of strings";
  }
  if (termsInside("behind", choices).some((term) => isGroup(term, "ahead"))) {
    return "a lookahead inside a lookbehind";
  }
  const ahead = termsInside("ahead", choices);
  const modified = terms.some((term) => isGroup(term, "plain") && term.source !== "(?:");
  const isHard = (reference: Term): boolean => {
    const groups = groupsOf(reference, choices);
    const nested = termsOf([groups]).some(({ type }) => type === "reference");
    const probed = ahead.includes(reference) && groups.some((group) => ahead.includes(group));
    return modified || nested || probed || groups.length === 0;
  };
  const hard = terms.find((term) => term.type === "reference" && isHard(term));
  return hard && `the backreference ${hard.source}`;
}

/** The source of the partial form. It has the same groups as the original. */
export function printPartial(choices: Choices): string {
  /** `"probe"` leaves out captures, and `"loose"` assertions too. */
  type Mode = "whole" | "probe" | "loose";

  function bare(term: Term): string {
    return printTerm(isGroup(term, "capture") ? { ...term, source: "(?:" } : term, bare);
  }

  function print(term: Term, mode: Mode): string {
    const inner = (each: Term): string => print(each, mode);
    const plain = mode === "whole" ? printTerm : bare;
    if (term.type === "atom") return `(?:${PAD}|${term.source})`;
    if (term.type === "repeat") {
      if (term.term.type !== "atom" || term.lazy || term.max === 0) return printTerm(term, inner);
      // A run of one atom stays a loop that the engine can do without a stack.
      const [atom, { min, max }] = [term.term.source, term];
      return max < Infinity
        ? `(?:${atom}{0,${max - 1}}${PAD}|${atom}${term.source})`
        : `(?:${atom}${term.source}(?:${PAD})?${min > 0 ? `|${atom}{0,${min}}${PAD}` : ""})`;
    }
    if (term.type === "reference") {
      // The start of what a group took is the start of something that its pattern takes.
      const starts = printAll([...groupsOf(term, choices).map((group) => [group])], (group) =>
        print(group, "loose"),
      );
      return `(?:${term.source}|(?:${starts})${END_OF_SUBJECT})`;
    }
    if (term.type === "group" && (term.kind === "plain" || term.kind === "capture")) {
      const source = term.kind === "capture" && mode !== "whole" ? "(?:" : term.source;
      return printTerm({ ...term, source }, inner);
    }
    if (mode === "loose") return "(?:)";
    if (isGroup(term, "ahead")) {
      const probe = printAll(term.choices, (each) => print(each, "probe"));
      return `(?:(?=(?:${probe})${END_OF_SUBJECT})[\\s\\S]*|${plain(term)})`;
    }
    return `(?:${termsOf([[term]]).some(looksAhead) ? PAD : END_OF_SUBJECT}|${plain(term)})`;
  }

  return printAll(choices, (term) => print(term, "whole"));
}

/**
 * A sticky regex that matches where a lookbehind could get back to the start of the subject, if one
 * can get further than `history` units.
 */
export function farLookbehind(
  choices: Choices,
  flags: string,
  history: number,
): RegExp | undefined {
  if (reachBehind(choices) <= history) return undefined;
  const behind = termsInside("behind", choices);
  const terms = behind.some(({ type }) => type === "reference") ? termsOf(choices) : behind;
  const atoms = terms.filter(({ type }) => type === "atom").map(({ source }) => source);
  return new RegExp(`(?<=(?<![\\s\\S])(?:(?=${atoms.join("|")})[\\s\\S])*)`, flags);
}
