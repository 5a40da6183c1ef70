// A strict RFC 8259 parser, for a JSON text or for JSON Lines.
import {
  chars,
  type CharsInput,
  None,
  type Option,
  type ParseError,
  type Result,
  Some,
} from "nextiter";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Real documents go deeper than a cursor allows by default. */
export const DEPTH = { maxDepth: 1000 };
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/;
const WORD = /true|false|null/;
// eslint-disable-next-line no-control-regex -- JSON forbids these in a string
const PLAIN = /[^"\\\x00-\x1f]/;
const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/;
const ESCAPED: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };
const ORDINARY = { enumerable: true, writable: true, configurable: true };
const SPACE = /[ \t\r\n]/;
const SPACE_IN_LINE = /[ \t]/;

/** A value, and the `space` on both sides of it. */
function value(input: CharsInput, space: RegExp): Json {
  input.skipWhile(space);
  const found = bare(input, space);
  input.skipWhile(space);
  return found;
}

function bare(input: CharsInput, space: RegExp): Json {
  const first = input.peek().value;
  if (first === '"') return string(input);
  if (first === "[") return array(input, space);
  if (first === "{") return object(input, space);
  const isWord = first === "t" || first === "f" || first === "n";
  if (!isWord) return Number(input.expect(NUMBER, "a value"));
  input.expect(WORD, "a value");
  return first === "n" ? null : first === "t";
}

function array(input: CharsInput, space: RegExp): Json[] {
  return input.nested("an array", () => {
    input.expect("[");
    input.skipWhile(space);
    if (input.eat("]")) return [];
    const items = [value(input, space)];
    while (input.eat(",")) items.push(value(input, space));
    input.expect("]");
    return items;
  });
}

function object(input: CharsInput, space: RegExp): Json {
  return input.nested("an object", () => {
    const members: Record<string, Json> = {};
    input.expect("{");
    input.skipWhile(space);
    if (input.eat("}")) return members;
    do {
      input.skipWhile(space);
      const key = string(input);
      input.skipWhile(space);
      input.expect(":");
      // An assignment to this one key would set the prototype, unless the key is already there.
      if (key === "__proto__") Object.defineProperty(members, key, ORDINARY);
      members[key] = value(input, space);
    } while (input.eat(","));
    input.expect("}");
    return members;
  });
}

function string(input: CharsInput): string {
  input.expect('"', "a quoted key");
  let text = input.nextWhile(PLAIN);
  while (input.at("\\")) {
    input.next();
    const code = input.expect(ESCAPE, "an escape such as \\n or \\u00e9");
    text +=
      code[0] === "u" ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPED[code] ?? code);
    text += input.nextWhile(PLAIN);
  }
  input.expect('"', "a closing quote");
  return text;
}

/** One value, which is all there is. */
export function document(input: CharsInput): Json {
  const found = value(input, SPACE);
  input.expect(/$/, "the end of the text");
  return found;
}

/** One line of JSON Lines. A blank one is no record. */
export function line(input: CharsInput): Option<Json> {
  if (input.skipWhile(SPACE) > 0) return None;
  const found = value(input, SPACE_IN_LINE);
  input.expect(/[\r\n]|$/, "a line end");
  return Some(found);
}

export function parseJson(text: string): Result<Json, ParseError> {
  return chars(text, DEPTH).parseAll(document);
}
