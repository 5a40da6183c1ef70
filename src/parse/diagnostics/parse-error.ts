import { harmless } from "./escapes.js";

/**
 * Input that a parser refuses. `message` is one line that says where and why, and `excerpt` shows the
 * place. Neither has a control character from the input in it.
 *
 * @example
 * ```ts
 * const error = chars("a;", { name: "x.txt" }).parse((input) => input.expect("b")).unwrapErr();
 * error.message; // => 'x.txt:1:1: expected "b", found "a"'
 * error.excerpt; // => "1 | a;\n  | ^"
 * ```
 */
export class ParseError extends Error {
  override readonly name = "ParseError";
  /** `"TOO_LONG"` if going on would have held more than `maxLength`. */
  declare readonly code: "SYNTAX" | "TOO_LONG";
  /** From the start of the input, in UTF-16 units or in bytes. */
  declare readonly offset: number;
  /** From 1. Bytes have none. */
  declare readonly line: number | undefined;
  /** From 1. Bytes have none. */
  declare readonly column: number | undefined;
  /** What would have done there, as the message spells it: `'","'`, or a name. */
  declare readonly expected: readonly string[];
  /** What is there, as the message spells it. */
  declare readonly found: string;
  /** The line or the row of bytes, and under it a caret. */
  declare readonly excerpt: string;

  /** @internal */
  constructor(message: string, details: Omit<ParseError, keyof Error>) {
    super(message);
    Object.assign(this, details);
  }
}

/** What is wrong, before it is placed in the input. */
export interface Complaint {
  /** The default says what was expected, and what was found. */
  problem?: string;
  expected?: readonly string[];
  found?: string;
  code?: ParseError["code"];
}

/** A place in the input, as an error shows it. */
export interface Site extends Pick<ParseError, "offset" | "line" | "column" | "excerpt"> {
  /** What stands there, unless it is the end of the input. */
  found: string | undefined;
}

export const THE_END = "the end of the input";

function oneOf(choices: readonly string[]): string {
  return [choices.slice(0, -1).join(", "), choices.at(-1)].filter(Boolean).join(" or ");
}

export function parseError(name: string | undefined, site: Site, complaint: Complaint): ParseError {
  const { expected = [], found = site.found ?? THE_END, code = "SYNTAX" } = complaint;
  const problem =
    complaint.problem ??
    (expected.length > 0
      ? `expected ${oneOf(expected)}, found ${found}`
      : `unexpected ${found.replace(/^the /, "")}`);
  const file = name === undefined ? "" : site.line === undefined ? `${name}: ` : `${name}:`;
  const place = site.line === undefined ? `byte ${site.offset}` : `${site.line}:${site.column}`;
  return new ParseError(harmless(`${file}${place}: ${problem}`), {
    ...site,
    code,
    expected,
    found,
  });
}
