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
  const empty = new RegExp(`${source}|`, flags).exec("")!;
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
    if (number ? Number(number) < empty.length : empty.groups && take(/\\k<[^>]+>/y)) {
      return { type: "reference", source: taken() };
    }
    at = start;
    if (source[at] === "[") skipClass();
    else if (!take(unicode ? UNICODE_ESCAPE : LEGACY_ESCAPE)) take(unicode ? /./suy : /./sy);
    // These stand for themselves only where they are, and not once they are moved.
    return { type: "atom", source: taken().replace(/^[\\{]$/, "\\$&") };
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
export function termsOf(choices: Choices): Term[] {
  return choices.flat().flatMap((term) => {
    if (term.type === "repeat") return [term, ...termsOf([[term.term]])];
    return term.type === "group" ? [term, ...termsOf(term.choices)] : [term];
  });
}

/** Every term inside a lookahead, or inside a lookbehind. */
export function termsInside(kind: "ahead" | "behind", choices: Choices): Term[] {
  return termsOf(choices).flatMap((term) =>
    term.type === "group" && term.kind === kind ? termsOf(term.choices) : [],
  );
}
