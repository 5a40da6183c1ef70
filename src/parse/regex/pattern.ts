import { caretAfter, dropLeadingCarets, unitsBehind } from "./anchor.js";
import { CharSet } from "./char-set.js";
import { firstCharsOf } from "./first-chars.js";
import type { StreamPattern } from "./stream-pattern.js";
import {
  type Choices,
  isGroup,
  mostAtoms,
  parseRegex,
  printAll,
  type Term,
  termsOf,
} from "./syntax.js";

/** A user's RegExp, made to match at a cursor. The user's own object is never run. */
export class Pattern {
  /** The characters that it matches, each tried alone. */
  readonly chars = new CharSet((char) => this.plain.endOfMatch(char, 0) > 0);
  /** Whether it is one class with `*` or `+`, so that its match is a run of `chars`. */
  readonly isRun: boolean;
  /** Whether such a run may be empty. */
  readonly allowsEmptyRun: boolean;
  /** Whether it takes one character, but asks about that one's neighbours. */
  readonly looksAround: boolean;
  /** Whether `nextWhile` must match it again and again, because it is no test of one character. */
  readonly takesSeveral: boolean;
  /** How many units behind the cursor can matter to it. */
  readonly unitsBehind: number;
  readonly choices: Choices;
  /** The flags that it is compiled with. */
  readonly sticky: string;
  /** The carets that mean "at the cursor", and cannot simply be dropped. */
  readonly carets: Term[];
  /** The characters that a match can start with, if that is known. */
  readonly firstChars: CharSet | undefined;
  readonly plain: Form;
  /** Made when it first meets streamed text. */
  streamed: StreamPattern | undefined = undefined;

  constructor(
    readonly source: string,
    readonly flags: string,
  ) {
    this.sticky = `${flags.replace(/[dgy]/g, "")}y`;
    this.choices = parseRegex(source, flags);
    const [first, atom, other] = termsOf(this.choices);
    const isRepeat = first?.type === "repeat" && atom.type === "atom";
    const isOneRepeat = isRepeat && other === undefined && this.choices.length === 1;
    this.isRun = isOneRepeat && /^[*+]$/.test(first.source) && takesWholeChars(atom, flags);
    this.allowsEmptyRun = first?.source === "*";
    const judgesWhole = this.choices.every(endsAtEndOfText);
    const takesMany = mostAtoms(this.choices, false) > 1;
    const isPlainRepeat = isOneRepeat && first.min <= 1 && !first.lazy;
    this.looksAround = !judgesWhole && !takesMany && termsOf(this.choices).some(seesNeighbours);
    this.takesSeveral = this.looksAround || (!judgesWhole && takesMany && !isPlainRepeat);
    this.carets = dropLeadingCarets(this.choices);
    this.unitsBehind = unitsBehind(this.choices);
    this.firstChars = firstCharsOf(this.choices, this.sticky.slice(0, -1));
    this.plain = new Form(this, printAll);
  }
}

/** Whether an atom cannot take a string, nor one half of a surrogate pair without the other. */
function takesWholeChars(atom: Term, flags: string): boolean {
  if (flags.includes("v")) return false;
  return flags.includes("u") || !/\\ud[89a-f]|[\ud800-\udfff]/i.test(atom.source);
}

function seesNeighbours(term: Term): boolean {
  if (term.type === "edge") return term.multiline || term.source.startsWith("\\");
  return isGroup(term, "ahead") || isGroup(term, "behind");
}

/** `/^\d+$/` and its like are written to judge a whole string, which here is one character. */
function endsAtEndOfText(terms: Term[]): boolean {
  const last = terms.at(-1);
  return last?.type === "edge" && last.source === "$" && !last.multiline;
}

/** How many compiled forms of one pattern are kept. */
const MOST_FORMS = 32;

/** One way of printing a pattern, compiled when it is first run. */
export class Form {
  /** By how many characters stand before the cursor, which matters only if there are carets. */
  private readonly compiled: (RegExp | undefined)[] = [];
  /** The one regex of a pattern without carets. */
  private simple: RegExp | undefined = undefined;

  constructor(
    private readonly pattern: Pattern,
    private readonly print: (choices: Choices) => string,
  ) {}

  /** Where the match at `start` ends, or -1. */
  endOfMatch(text: string, start: number): number {
    const { simple } = this;
    if (simple === undefined) return this.endOfExec(text, start);
    simple.lastIndex = start;
    return simple.test(text) ? simple.lastIndex : -1;
  }

  exec(text: string, start: number): RegExpExecArray | null {
    const { carets, unitsBehind, flags } = this.pattern;
    const from = carets.length > 0 ? Math.max(0, start - unitsBehind) : 0;
    const before = carets.length > 0 ? text.slice(from, start) : "";
    const count = /[uv]/.test(flags) ? [...before].length : before.length;
    const regex = this.compiled[count] ?? this.compile(count);
    regex.lastIndex = start - from;
    return regex.exec(text.slice(from));
  }

  private endOfExec(text: string, start: number): number {
    const found = this.exec(text, start);
    return found ? start + found[0].length : -1;
  }

  private compile(count: number): RegExp {
    const { carets, choices, sticky } = this.pattern;
    for (const caret of carets) caret.source = caretAfter(count);
    const source = this.print(choices);
    // The tree is shared, and must not show what has been compiled from it.
    for (const caret of carets) caret.source = "^";
    const regex = new RegExp(source, sticky);
    if (count < MOST_FORMS) this.compiled[count] = regex;
    if (carets.length === 0) this.simple = regex;
    return regex;
  }
}
