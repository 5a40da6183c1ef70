// What `npm start` says about a JSON text and JSON Lines. Each throws if its input is not valid.
import { type CharsInput, from, jsonItems, None, type ParseError, type Source } from "nextiter";
import { FENCED } from "../common/explain.js";
import { document, line } from "./json.js";
import { plural } from "../common/plural.js";

const KINDS = ["object", "array", "string", "number", "boolean", "null"];

/** Counts the kinds of value. Without recursion, because an element may be nested very deep. */
class Census {
  private readonly kinds = new Map(KINDS.map((kind) => [kind, 0]));
  private depth = 0;

  /** Counts `values`, which have `depth` containers around them, and gives how many there were. */
  add(values: Source<unknown>, depth: number): number {
    return from(values)
      .tap((value) => this.visit(value, depth))
      .count();
  }

  report(title: string): string {
    const counts = [...this.kinds]
      .filter(([, count]) => count > 0)
      .map(([kind, count]) => plural(count, kind));
    return `${title}, depth ${this.depth}\n${counts.join(", ")}`;
  }

  private visit(root: unknown, around: number): void {
    const pending: [value: unknown, depth: number][] = [[root, around]];
    while (pending.length > 0) {
      const [value, depth] = pending.pop()!;
      const kind = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
      this.kinds.set(kind, this.kinds.get(kind)! + 1);
      if (typeof value !== "object" || value === null) continue;
      this.depth = Math.max(this.depth, depth + 1);
      for (const inner of Object.values(value)) pending.push([inner, depth + 1]);
    }
  }
}

/** The first character that is not white space. It consumes nothing but a byte-order mark. */
export function firstSign(input: CharsInput): string | undefined {
  let sign: string | undefined;
  const look = (ahead: CharsInput) => {
    ahead.skipWhile(/\s/);
    sign = ahead.peek().value;
    return None;
  };
  input.parseNext(() => input.attempt(look)).orThrow();
  return sign;
}

/** What people write in JSON that JSON does not have, by the first character that shows it. */
const HABITS: [found: RegExp, expected: RegExp, advice: string][] = [
  [/^"[/#]"$/, /^(?!an escape)/, "JSON has no comments"],
  [/^"[\]}]"$/, /^a (value|quoted key)$/, "If a comma stands before this, take it out"],
  [/^"[NI-]"$/, /a value|a digit/, "JSON has no NaN and no Infinity; write null, or a string"],
  [/^"'"$/, /a value|a quoted key/, "JSON takes only double quotes"],
];

/** What is probably wrong, where the error itself says only what was expected. */
export function likelyCause({ offset, found, expected }: ParseError): string | undefined {
  if (offset === 0 && found === "the end of the input") return "The file is empty";
  return HABITS.find(([sign, wanted]) => sign.test(found) && wanted.test(expected.join()))?.[2];
}

/** No line of JSON starts with a backquote. */
function checkNotFenced(input: CharsInput): void {
  if (input.parseNext(() => input.at(/(?:.{0,999}\r?\n){0,9} *```/)).orThrow())
    throw new Error(FENCED);
}

/** An array is read an element at a time. Any other text is held whole. */
export function describeJson(
  input: CharsInput,
  options: { name: string; maxLength?: number },
): string {
  checkNotFenced(input);
  const census = new Census();
  if (firstSign(input) === "[") {
    census.add([[]], 0);
    census.add(jsonItems(input.rest(), options).orThrow(), 1);
  } else {
    census.add([input.parseAll(document).orThrow()], 0);
  }
  return census.report("valid JSON");
}

export function describeJsonLines(input: CharsInput): string {
  checkNotFenced(input);
  const census = new Census();
  // These hold each line, so `maxLength` limits all of it and not only each string.
  const values = input.locatedRecords(line).map(({ result }) => result.orThrow());
  const count = census.add(values, 0);
  return census.report(`valid JSON Lines, ${plural(count, "record")}`);
}
