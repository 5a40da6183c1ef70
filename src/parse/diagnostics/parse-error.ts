import { harmless } from "./escapes.js";
import type { OpenLevel } from "./levels.js";
import type { Site } from "./site.js";

/**
 * Input that a parser refuses. `message` is one line that says where and why, and `excerpt` shows the
 * place. Neither has a control character from the input in it.
 *
 * @example
 * ```ts
 * const error = chars("a;", { name: "x.txt" }).parseAll((input) => input.expect("b")).unwrapErr();
 * error.message; // => 'x.txt:1:1: expected "b", found "a"'
 * error.excerpt; // => "1 | a;\n  | ^"
 * ```
 */
export class ParseError extends Error {
  override readonly name = "ParseError";
  /** `"TOO_LONG"` if going on would have held more than `maxLength`, and `"CLOSED"` if the cursor or its source is closed. */
  declare readonly code: "SYNTAX" | "TOO_LONG" | "CLOSED";
  /**
   * Whether the input has ended where more was needed, which tells a dropped connection from bad data. An error of `fail`
   * has it if a question, such as `eat` or `next`, had just met the end. The end of a `within` does not count.
   */
  declare readonly atEnd: boolean;
  /** The message without the input's name and the position, as an editor wants it. */
  declare readonly reason: string;
  /** Where the fault is, counted from the start of the input in UTF-16 units, bytes or items. */
  declare readonly offset: number;
  /** The offset at which what it underlines ends. At the end of the input, that is `offset`. */
  declare readonly end: number;
  /** The line number, counted from 1. Bytes have none. */
  declare readonly line: number | undefined;
  /** The column, counted from 1. Bytes have none. */
  declare readonly column: number | undefined;
  /** What would have done there, as the message spells it: `'","'`, or a name. */
  declare readonly expected: readonly string[];
  /** What is there, as the message spells it. */
  declare readonly found: string;
  /** The line or the row of bytes, and under it a caret. */
  declare readonly excerpt: string;
  /**
   * The failure that got furthest in the same run of the parser, counting attempts that were given up.
   * By default it is this error. After backtracking, it is often the better one to show.
   */
  declare readonly furthest: ParseError;
  /** The calls of `nested` that were under way, innermost first, each with where it starts. */
  declare readonly context: readonly OpenLevel[];
  /**
   * What an offset counts, where there are no lines.
   *
   * @internal
   */
  declare readonly $noun: string;

  /** @internal */
  constructor(fields: Fields, furthest?: ParseError) {
    if (fields?.code === undefined) {
      throw new TypeError(
        "a ParseError is made by its cursor: call input.fail(message) to throw one, or input.error(message) to get one",
      );
    }
    super(fields.message);
    this.offset = fields.offset;
    this.line = fields.line;
    this.column = fields.column;
    this.found = fields.found;
    this.excerpt = fields.excerpt;
    this.code = fields.code;
    this.expected = fields.expected;
    this.atEnd = fields.atEnd;
    this.end = fields.end;
    this.reason = fields.reason;
    this.context = fields.context;
    // Not enumerable: `$noun` is private, and `furthest` is usually a cycle.
    Object.defineProperty(this, "$noun", { value: fields.$noun });
    Object.defineProperty(this, "furthest", { value: furthest ?? this });
  }

  /**
   * All that a person needs, on several lines: the message, the excerpt, and the innermost few levels of
   * its `context`.
   *
   * @example
   * ```ts
   * const list = (input: CharsInput) => input.nested("a list", () => [input.expect("["), input.expect("]")]);
   * chars("[").parseAll(list).unwrapErr().report().split("\n").at(-1); // => "in a list that starts at 1:1"
   * ```
   */
  report(): string {
    const { message, excerpt, context } = this;
    const levels = context
      .slice(0, MOST_LEVELS)
      .map((level) => `in ${harmless(level.name)} that starts at ${placeOf(level, this.$noun)}`);
    if (context.length > MOST_LEVELS) levels.push(`and in ${context.length - MOST_LEVELS} more`);
    return [message, excerpt, ...levels].join("\n");
  }

  /**
   * Its fields and its message as plain data, for `JSON.stringify`. `furthest` is there only if it is
   * another error.
   *
   * @example
   * ```ts
   * chars("x").parseAll((input) => input.fail("no")).unwrapErr().toJSON().message; // => "1:1: no"
   * ```
   */
  toJSON(): ParseErrorData {
    // The spread includes whatever the program has added, as JSON.stringify would write it.
    const data = { ...(this as Details), name: this.name, message: this.message };
    return this.furthest === this ? data : { ...data, furthest: this.furthest.toJSON() };
  }
}

type Details = Omit<ParseError, keyof Error | "furthest" | `$${string}` | "report" | "toJSON">;

/** All that an error says. */
export type Fields = Details & { message: string; $noun: string };

/** What {@link ParseError.toJSON} gives. */
export type ParseErrorData = Details & {
  name: string;
  message: string;
  furthest?: ParseErrorData;
};

/** What is wrong, before it is placed in the input. */
export interface Complaint {
  /** The default says what was expected, and what was found. */
  problem?: string;
  expected?: readonly string[];
  found?: string;
  code?: ParseError["code"];
  /** By default, whether what was expected has been missed because the input ends there. */
  atEnd?: boolean;
  /** What the message ends with. */
  note?: string;
}

export const THE_END = "the end of the input";
export const CLOSED: Complaint = { problem: "the cursor is closed", code: "CLOSED", atEnd: false };
export const END_OF_PART = "the end of the part";

/** How many levels a report names. */
const MOST_LEVELS = 4;

function placeOf({ offset, line, column }: Site | OpenLevel, noun: string): string {
  return line === undefined ? `${noun} ${offset}` : `${line}:${column}`;
}

function oneOf(choices: readonly string[]): string {
  if (choices.length === 1) return choices[0];
  return [choices.slice(0, -1).join(", "), choices.at(-1)].filter(Boolean).join(" or ");
}

/** Puts a complaint into words. `name` is the input's. */
export function wording(
  name: string | undefined,
  $noun: string,
  site: Site,
  complaint: Complaint,
  context: readonly OpenLevel[],
): Fields {
  const { expected = [], found = site.found ?? THE_END, code = "SYNTAX", note = "" } = complaint;
  const problem =
    complaint.problem ??
    (expected.length > 0
      ? `expected ${oneOf(expected)}, found ${found}`
      : `unexpected ${found.replace(/^the /, "")}`);
  const file = name === undefined ? "" : site.line === undefined ? `${name}: ` : `${name}:`;
  const reason = harmless(problem + note);
  const message = `${harmless(file)}${placeOf(site, $noun)}: ${reason}`;
  const { offset, end, line, column, excerpt } = site;
  return {
    offset,
    end,
    line,
    column,
    excerpt,
    code,
    atEnd: complaint.atEnd ?? (complaint.problem === undefined && found === THE_END),
    expected,
    found,
    message,
    reason,
    context,
    $noun,
  };
}
