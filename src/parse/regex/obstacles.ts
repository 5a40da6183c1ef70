import { unitsBehind } from "./anchor.js";
import {
  anyAtomOf,
  type Choices,
  type Group,
  isGroup,
  type Term,
  termsInside,
  termsOf,
} from "./syntax.js";

// What keeps a regex from giving the right answer on a window of the text.

/** The groups that a backreference stands for. A name can stand for several. */
export function groupsOf(reference: Term, choices: Choices): Group[] {
  const captures = termsOf(choices).filter((term) => isGroup(term, "capture"));
  return captures.filter(({ source }, i) =>
    [`\\${i + 1}`, `\\k${source.slice(2)}`].includes(reference.source),
  );
}

/** What in the regex has no partial form, if anything. */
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

/**
 * A sticky regex that matches where a lookbehind could get back to the start of the subject, if one
 * can get further than `history` units.
 */
export function farLookbehind(
  choices: Choices,
  flags: string,
  history: number,
): RegExp | undefined {
  if (unitsBehind(choices) <= history) return undefined;
  const behind = termsInside("behind", choices);
  const terms = behind.some(({ type }) => type === "reference") ? termsOf(choices) : behind;
  return new RegExp(`(?<=(?<![\\s\\S])(?:(?=${anyAtomOf(terms)})[\\s\\S])*)`, flags);
}
