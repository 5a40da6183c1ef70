import { CharSet } from "./char-set.js";
import {
  anyAtomOf,
  type Choices,
  isGroup,
  type Term,
  termsOf,
  withModifiersOnTerms,
} from "./syntax.js";

/** Adds the atoms that can take the first character of `term`, and says whether it must take one. */
function addFirstAtoms(term: Term, found: Term[]): boolean {
  if (term.type === "repeat") return addFirstAtoms(term.term, found) && term.min > 0;
  if (!isGroup(term, "plain") && !isGroup(term, "capture")) {
    found.push(term);
    return true;
  }
  const musts = term.choices.map((terms) => terms.some((each) => addFirstAtoms(each, found)));
  return musts.every(Boolean);
}

/**
 * The characters that a match can start with. There is no such set if it can be empty or starts with an
 * assertion. Nor is there for a regex that streamed input may refuse, which it must do whatever comes next.
 */
export function firstCharsOf(choices: Choices, flags: string): CharSet | undefined {
  const mayBeRefused = (term: Term): boolean =>
    term.type === "reference" || isGroup(term, "behind");
  if (flags.includes("v") || termsOf(choices).some(mayBeRefused)) return undefined;
  const atoms: Term[] = [];
  const whole: Term = {
    type: "group",
    source: "(?:",
    kind: "plain",
    choices: withModifiersOnTerms(choices),
  };
  if (!addFirstAtoms(whole, atoms) || atoms.some(({ type }) => type !== "atom")) return undefined;
  const anyFirst = new RegExp(anyAtomOf(atoms), flags);
  return new CharSet((char) => anyFirst.test(char));
}
