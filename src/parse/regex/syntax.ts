// Reads the source of a RegExp, which the engine has already found valid, into a tree.

export type Term =
  /** One character, or with the `v` flag perhaps a string. */
  | { type: "atom"; source: string }
  | { type: "edge"; source: string; multiline: boolean }
  | { type: "reference"; source: string }
  | { type: "repeat"; source: string; term: Term; min: number; max: number; lazy: boolean }
  | Group;

export interface Group {
  type: "group";
  /** The opening, such as `(?:`. */
  source: string;
  kind: "capture" | "plain" | "ahead" | "behind";
  choices: Choices;
}

/** Alternatives, each a sequence. */
export type Choices = Term[][];

const OPENING = /\((?:\?(?:<?[=!]|<[^>]+>|[a-z-]*:))?/y;
const QUANTIFIER = /(?:[*+?]|\{(\d+)(,)?(\d*)\})(\?)?/y;
const UNICODE_ESCAPE =
  /\\(?:u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|[upP]\{[^}]*\}|u\w{4}|x\w\w|c.|.)/suy;
const LEGACY_ESCAPE =
  /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|[0-3][0-7]{0,2}|[4-7][0-7]?|[^c])/y;

function kindOfGroup(opening: string): Group["kind"] {
  if (opening === "(" || opening.endsWith(">")) return "capture";
  return opening.endsWith(":") ? "plain" : opening[2] === "<" ? "behind" : "ahead";
}

export function parseRegex(source: string, flags: string): Choices {
  const unicode = /[uv]/.test(flags);
  // A match of nothing tells which groups there are. That matters only to what may be a backreference.
  const empty = /\\[1-9k]/.test(source) ? new RegExp(`${source}|`, flags).exec("")! : undefined;
  let at = 0;

  function take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = at;
    const found = token.exec(source);
    if (found) at = token.lastIndex;
    return found;
  }

  function choices(multiline: boolean): Choices {
    const all: Choices = [[]];
    while (at < source.length && !take(/\)/y)) {
      if (take(/\|/y)) all.push([]);
      else all.at(-1)!.push(repeated(term(multiline)));
    }
    return all;
  }

  function repeated(term: Term): Term {
    const found = take(QUANTIFIER);
    if (found === null) return term;
    const [text, low, comma, high, lazy] = found;
    const min = Number(low ?? text[0] === "+");
    const max = text[0] === "?" ? 1 : low && !comma ? min : Number(high || Infinity);
    return { type: "repeat", source: text, term, min, max, lazy: lazy !== undefined };
  }

  function term(multiline: boolean): Term {
    const start = at;
    const taken = (): string => source.slice(start, at);
    if (take(OPENING)) {
      const opening = taken();
      const kind = kindOfGroup(opening);
      const switched = kind === "plain" && opening.includes("m");
      const inside = choices(switched ? !/-.*m/.test(opening) : multiline);
      return { type: "group", source: opening, kind, choices: inside };
    }
    if (take(/[$^]|\\[bB]/y)) return { type: "edge", source: taken(), multiline };

    // Without the `u` flag, what refers to no group is a character.
    const number = take(/\\([1-9]\d*)/y)?.[1];
    if (number ? Number(number) < empty!.length : empty?.groups && take(/\\k<[^>]+>/y)) {
      return { type: "reference", source: taken() };
    }
    at = start;
    if (source[at] === "[") skipClass();
    else if (!take(unicode ? UNICODE_ESCAPE : LEGACY_ESCAPE)) take(unicode ? /./suy : /./sy);
    // These stand for themselves only where they are, and not once they are moved.
    const atom = taken().replace(/^[\\{]$/, "\\$&");
    return { type: "atom", source: /^\\[1-9]/.test(atom) ? `[${atom}]` : atom };
  }

  function skipClass(): void {
    let depth = 0;
    do {
      const char = source[at++];
      if (char === "\\") at++;
      else if (char === "]") depth--;
      else if (char === "[" && (depth === 0 || flags.includes("v"))) depth++;
    } while (depth > 0);
  }

  return choices(flags.includes("m"));
}

/** The source of `choices`, with each term as `print` gives it. */
export function printAll(choices: Choices, print: (term: Term) => string = printTerm): string {
  return choices.map((terms) => terms.map((term) => print(term)).join("")).join("|");
}

export function printTerm(term: Term, print: (term: Term) => string = printTerm): string {
  if (term.type === "repeat") return print(term.term) + term.source;
  return term.type === "group" ? `${term.source}${printAll(term.choices, print)})` : term.source;
}

/** Every term in `choices`, at any depth, in the order of the source. */
export function termsOf(choices: Choices, terms: Term[] = []): Term[] {
  for (const sequence of choices) {
    for (const term of sequence) {
      terms.push(term);
      if (term.type === "repeat") termsOf([[term.term]], terms);
      if (term.type === "group") termsOf(term.choices, terms);
    }
  }
  return terms;
}

export function isGroup(term: Term, kind: Group["kind"]): term is Group {
  return term.type === "group" && term.kind === kind;
}

/** Every term inside a lookahead, or inside a lookbehind. */
export function termsInside(kind: "ahead" | "behind", choices: Choices): Term[] {
  return termsOf(choices).flatMap((term) => (isGroup(term, kind) ? termsOf(term.choices) : []));
}

/** The most atoms that a match can take, counting those in a lookahead if `ahead`. */
export function mostAtoms(choices: Choices, ahead: boolean): number {
  function most(term: Term): number {
    if (term.type === "atom") return 1;
    if (term.type === "edge") return 0;
    if (term.type === "reference") return Infinity;
    // Endless repeats of nothing multiply to NaN.
    if (term.type === "repeat") return most(term.term) * term.max || 0;
    const counts = term.kind !== "behind" && (ahead || term.kind !== "ahead");
    return counts ? mostAtoms(term.choices, ahead) : 0;
  }
  const lengths = choices.map((terms) => terms.reduce((sum, term) => sum + most(term), 0));
  return lengths.reduce((longest, length) => Math.max(longest, length), 0);
}

/** The source of a test for one character: whether any of the atoms among `terms` takes it. */
export function anyAtomOf(terms: Term[]): string {
  const atoms = terms.filter(({ type }) => type === "atom").map(({ source }) => source);
  return [...new Set(atoms)].join("|") || "[]";
}

/**
 * The same regex, with each modifier such as `(?i:` moved from its group onto the terms inside. A term
 * then means the same wherever it is put, and V8 is spared forms in which it gets modifiers wrong.
 */
export function withModifiersOnTerms(choices: Choices, modifiers: string[] = []): Choices {
  function moved(term: Term): Term {
    if (term.type === "repeat") return { ...term, term: moved(term.term) };
    if (term.type !== "group") {
      return { ...term, source: modifiers.join("") + term.source + ")".repeat(modifiers.length) };
    }
    if (term.kind !== "plain" || term.source === "(?:") {
      return { ...term, choices: withModifiersOnTerms(term.choices, modifiers) };
    }
    const inside = withModifiersOnTerms(term.choices, [...modifiers, term.source]);
    return { ...term, source: "(?:", choices: inside };
  }
  return choices.map((terms) => terms.map(moved));
}
