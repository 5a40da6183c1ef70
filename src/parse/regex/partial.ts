import { groupsOf } from "./obstacles.js";
import {
  anyAtomOf,
  type Choices,
  type Group,
  isGroup,
  mostAtoms,
  printAll,
  printTerm,
  type Term,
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

/** Alternatives with more terms than this, such as a list of keywords, are not rewritten one by one. */
const MOST_TERMS = 200;

const looksAhead = (term: Term): boolean => term.type === "edge" && /[$\\]/.test(term.source);

/** `"probe"` leaves out captures, and `"loose"` assertions too. */
type Mode = "whole" | "probe" | "loose";

/** Prints from left to right, and so knows the number that each group gets. */
class PartialPrinter {
  private groupCount = 0;
  /** The new number of each of the original groups. */
  private readonly numbers = new Map<Term, number>();

  constructor(private readonly regex: Choices) {}

  print(): string {
    // A backreference may come before its group, so the first pass is only for the numbers.
    this.choices(this.regex, "whole");
    this.groupCount = 0;
    return this.choices(this.regex, "whole");
  }

  private choices(choices: Choices, mode: Mode): string {
    const bounded = choices.filter((terms) => mostAtoms([terms], true) < Infinity);
    const isList = mode !== "loose" && termsOf(bounded).length > MOST_TERMS;
    const kept = new Set(isList ? bounded : []);
    const printed = choices.map((terms) =>
      printAll([terms], (term) =>
        kept.has(terms) ? this.plain(term, mode) : this.term(term, mode),
      ),
    );
    if (!isList) return printed.join("|");
    // One test stands for them all: is the rest of the text short, and made of their characters?
    const rest = `(?:(?=${anyAtomOf(termsOf(bounded))})[\\s\\S]){0,${mostAtoms(bounded, true)}}`;
    return [rest + PAD, ...printed].join("|");
  }

  private term(term: Term, mode: Mode): string {
    if (term.type === "atom") return `(?:${PAD}|${term.source})`;
    if (term.type === "repeat") return this.repeat(term, mode);
    if (term.type === "reference") {
      // The start of what a group took is the start of something that its pattern takes.
      const groups = groupsOf(term, this.regex).map((group) => [group]);
      return `(?:${this.plain(term, mode)}|(?:${this.choices(groups, "loose")})${END_OF_SUBJECT})`;
    }
    if (term.type === "group" && (term.kind === "plain" || term.kind === "capture")) {
      return `${this.opening(term, mode)}${this.choices(term.choices, mode)})`;
    }
    if (mode === "loose") return "(?:)";
    if (isGroup(term, "ahead")) {
      // A capture and its backreference keep the probe to its first match, as the lookahead is.
      const number = ++this.groupCount;
      const probe = `(?=(${this.choices(term.choices, "probe")}))\\${number}${END_OF_SUBJECT}`;
      return `(?:${probe}|${this.plain(term, mode)})`;
    }
    const atEnd = termsOf([[term]]).some(looksAhead) ? PAD : END_OF_SUBJECT;
    return `(?:${atEnd}|${this.plain(term, mode)})`;
  }

  private repeat(repeat: Term & { type: "repeat" }, mode: Mode): string {
    const { term, source, min, max, lazy } = repeat;
    if (term.type !== "atom" || max === 0) return this.term(term, mode) + source;
    // A run of one atom stays a loop that the engine can do without a stack.
    const run = term.source + source;
    const upToPadding = (most: number): string =>
      `${term.source}{0,${most < Infinity ? most : ""}}${PAD}`;
    if (lazy) return `(?:${run}|${upToPadding(max - 1)})`;
    if (max < Infinity) return `(?:${upToPadding(max - 1)}|${run})`;
    return `(?:${run}(?:${PAD})?${min > 0 ? `|${upToPadding(min)}` : ""})`;
  }

  /** The term as it is, except for the numbers of its groups. */
  private plain(term: Term, mode: Mode): string {
    const inner = (each: Term): string => this.plain(each, mode);
    if (term.type === "group")
      return `${this.opening(term, mode)}${printAll(term.choices, inner)})`;
    if (term.type !== "reference" || term.source.startsWith("\\k")) return printTerm(term, inner);
    return `(?:\\${this.numbers.get(groupsOf(term, this.regex)[0])})`;
  }

  private opening(group: Group, mode: Mode): string {
    if (group.kind !== "capture") return group.source;
    if (mode !== "whole") return "(?:";
    this.numbers.set(group, ++this.groupCount);
    return group.source;
  }
}

/** The source of the partial form. It ends where the original does, but numbers its groups differently. */
export function printPartial(choices: Choices): string {
  return new PartialPrinter(choices).print();
}
