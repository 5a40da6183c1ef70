import { invalid } from "../../values/invalid.js";
import { caretAfter, dropLeadingCarets, reachBehind } from "./anchor.js";
import { type Choices, parseRegex, printAll, type Term } from "./syntax.js";

/** How many compiled forms a cache holds before it starts afresh. */
const CACHE_SIZE = 512;

/** A user's RegExp, compiled to match at a cursor. The user's own object is never run. */
export class Pattern {
  /** The RegExp last seen with this source and these flags, which spares reading its flags. */
  latest: RegExp | undefined;
  /** The next cached pattern with the same source. */
  sibling: Pattern | undefined;
  private readonly choices: Choices;
  private readonly carets: Term[];
  private readonly reach: number;
  private readonly compiled: (RegExp | undefined)[] = [];

  constructor(
    source: string,
    readonly flags: string,
  ) {
    this.choices = parseRegex(source, flags);
    this.carets = dropLeadingCarets(this.choices);
    this.reach = reachBehind(this.choices);
  }

  /** Where the match at `start` ends, or -1 if there is none. */
  endOfMatch(text: string, start: number): number {
    if (this.carets.length > 0) {
      const found = this.exec(text, start);
      return found ? start + found[0].length : -1;
    }
    const sticky = this.compiled[0] ?? this.compile(0);
    sticky.lastIndex = start;
    return sticky.test(text) ? sticky.lastIndex : -1;
  }

  exec(text: string, start: number): RegExpExecArray | null {
    const from = this.carets.length > 0 ? Math.max(0, start - this.reach) : 0;
    const before = this.carets.length > 0 ? text.slice(from, start) : "";
    const count = /[uv]/.test(this.flags) ? [...before].length : before.length;
    const sticky = this.compiled[count] ?? this.compile(count);
    sticky.lastIndex = start - from;
    return sticky.exec(text.slice(from));
  }

  /** The form for a subject that has `count` characters before the cursor. */
  private compile(count: number): RegExp {
    for (const caret of this.carets) caret.source = caretAfter(count);
    const sticky = new RegExp(printAll(this.choices), `${this.flags.replace(/[dgy]/g, "")}y`);
    if (count < CACHE_SIZE) this.compiled[count] = sticky;
    return sticky;
  }
}

const bySource = new Map<string, Pattern>();

/** The pattern of `regex`. A literal is a new object each time it runs, so its text is the key. */
export function patternOf(method: string, regex: RegExp): Pattern {
  if (typeof regex?.exec !== "function") {
    throw invalid(TypeError, method, "regex", "a RegExp", regex);
  }
  const first = bySource.get(regex.source);
  return first?.latest === regex ? first : findPattern(regex, first);
}

function findPattern(regex: RegExp, first: Pattern | undefined): Pattern {
  const { flags } = regex;
  let pattern = first;
  while (pattern !== undefined && pattern.flags !== flags) pattern = pattern.sibling;
  if (pattern === undefined) {
    if (bySource.size >= CACHE_SIZE) bySource.clear();
    pattern = new Pattern(regex.source, flags);
    pattern.sibling = first;
    bySource.set(regex.source, pattern);
  }
  pattern.latest = regex;
  return pattern;
}
