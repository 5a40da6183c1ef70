import { type Choices, isGroup, mostAtoms, type Term, termsInside, termsOf } from "./syntax.js";

// A `^` means "at the cursor", except under the `m` flag and in a lookbehind. The engine has no such
// assertion, so each is replaced.

const isCaret = (term: Term): boolean =>
  term.type === "edge" && term.source === "^" && !term.multiline;

/** The carets that the engine can reach only at the cursor, where they always hold. */
function leadingCarets(choices: Choices): Term[] {
  return choices.flatMap(([first]) => {
    const term = first?.type === "repeat" && first.max === 1 ? first.term : first;
    if (term?.type === "group" && term.kind !== "behind") return leadingCarets(term.choices);
    return term && isCaret(term) ? [term] : [];
  });
}

/**
 * Rewrites the leading carets of `choices` in place, and gives the others. To tell where the cursor
 * is, those need a subject that starts a known distance before it.
 */
export function dropLeadingCarets(choices: Choices): Term[] {
  for (const caret of leadingCarets(choices)) caret.source = "(?:)";
  const behind = termsInside("behind", choices);
  return termsOf(choices).filter((term) => isCaret(term) && !behind.includes(term));
}

/** An assertion that exactly `count` characters lie behind. */
export function caretAfter(count: number): string {
  return count === 0 ? "^" : `(?<=(?<![\\s\\S])[\\s\\S]{${count}})`;
}

/** How many UTF-16 units behind the cursor can matter to a match, at most. */
export function unitsBehind(choices: Choices): number {
  const terms = termsOf(choices);
  const lookbehinds = terms.filter((term) => isGroup(term, "behind"));
  const atoms = lookbehinds.reduce((sum, group) => sum + mostAtoms(group.choices, false), 0);
  const looksBack = terms.some((term) => term.type === "edge" && !isCaret(term));
  return lookbehinds.length > 0 || looksBack ? 2 * atoms + 2 : 0;
}
