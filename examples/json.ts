// A strict RFC 8259 parser, stepped by hand over `chars`.
import { chars, type CharsIter, Err, Ok, type Result } from "nextiter";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
type Parsed<T> = Result<T, JsonError>;

const MAX_DEPTH = 1000;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/;
const ESCAPES = new Map(
  Object.entries({ '"': '"', "\\": "\\", "/": "/", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" }),
);

const isSpace = (char: string): boolean => " \t\n\r".includes(char);
const isPlain = (char: string): boolean => char >= " " && char !== '"' && char !== "\\";

/** Its message gives the line and column, and the text there with a caret under it. */
export class JsonError extends Error {
  constructor(
    problem: string,
    readonly line: number,
    readonly column: number,
    excerpt: string,
  ) {
    super(`${problem} at line ${line}, column ${column}\n${excerpt}`);
  }
}

class Parser {
  private readonly input: CharsIter;

  constructor(private readonly text: string) {
    this.input = chars(text);
  }

  document(): Parsed<Json> {
    return this.value(0).andThen((value) => {
      this.input.nextWhile(isSpace);
      return this.input.peek().isNone() ? Ok(value) : this.expected("the end of the text");
    });
  }

  private value(depth: number): Parsed<Json> {
    if (this.token('"')) return this.string();
    if (depth === MAX_DEPTH && "[{".includes(this.input.peek().unwrapOr("end"))) {
      return this.fail(`nested deeper than ${MAX_DEPTH} levels`);
    }
    if (this.input.eat("[")) return this.array(depth + 1);
    if (this.input.eat("{")) return this.object(depth + 1);
    if (this.input.eat("true")) return Ok(true);
    if (this.input.eat("false")) return Ok(false);
    if (this.input.eat("null")) return Ok(null);
    const number = this.input.match(NUMBER);
    return number.isSome() ? Ok(Number(number.value)) : this.expected("a value");
  }

  private array(depth: number): Parsed<Json> {
    const items: Json[] = [];
    if (this.token("]")) return Ok(items);
    do {
      const item = this.value(depth);
      if (item.isErr()) return item;
      items.push(item.value);
    } while (this.token(","));
    return this.token("]") ? Ok(items) : this.expected('"," or "]"');
  }

  private object(depth: number): Parsed<Json> {
    const members: [string, Json][] = [];
    if (this.token("}")) return Ok({});
    do {
      const key = this.token('"') ? this.string() : this.expected("a quoted key");
      if (key.isErr()) return key;
      const value = this.token(":") ? this.value(depth) : this.expected('":"');
      if (value.isErr()) return value;
      members.push([key.value, value.value]);
    } while (this.token(","));
    // fromEntries defines its keys, so "__proto__" is a key like any other.
    return this.token("}") ? Ok(Object.fromEntries(members)) : this.expected('"," or "}"');
  }

  /** The rest of a string, after its opening quote. */
  private string(): Parsed<string> {
    let value = this.input.nextWhile(isPlain);
    while (this.input.eat("\\")) {
      const escaped = this.input
        .match(/u[\da-fA-F]{4}/)
        .map((code) => String.fromCharCode(parseInt(code.slice(1), 16)))
        .orElse(() => this.input.nextIf((c) => ESCAPES.has(c)).map((c) => ESCAPES.get(c)));
      if (escaped.isNone()) return this.expected("an escape such as \\n or \\u00e9");
      value += escaped.value + this.input.nextWhile(isPlain);
    }
    return this.input.eat('"') ? Ok(value) : this.expected("a closing quote");
  }

  /** Skips white space, then consumes `literal` if it comes next. */
  private token(literal: string): boolean {
    this.input.nextWhile(isSpace);
    return this.input.eat(literal);
  }

  private expected(wanted: string): Err<JsonError> {
    const found = this.input.peek().map((char) => JSON.stringify(char));
    return this.fail(`expected ${wanted}, found ${found.unwrapOr("the end of the text")}`);
  }

  private fail(problem: string): Err<JsonError> {
    const { offset, line, column } = this.input.location;
    const left = this.text.slice(offset - Math.min(offset, 60), offset).replace(/^.*[\r\n]/s, "");
    const right = this.text.slice(offset, offset + 20).replace(/[\r\n].*/s, "");
    const excerpt = `${(left + right).replace(/\p{Cc}/gu, " ")}\n${left.replace(/./gsu, " ")}^`;
    return Err(new JsonError(problem, line, column, excerpt));
  }
}

export function parseJson(text: string): Parsed<Json> {
  return new Parser(text).document();
}
