// A lexer written as an `Iter` subclass, and a parser that backtracks over its tokens.
import { chars, type CharsIter, Err, Iter, None, Ok } from "nextiter";
import type { Option, Result, SeekableIter } from "nextiter";

interface Token {
  kind: "number" | "name" | "symbol";
  text: string;
  column: number;
}

class Lexer extends Iter<Token> {
  private readonly input: CharsIter;

  constructor(text: string) {
    super();
    this.input = chars(text);
  }

  next(): Option<Token> {
    const { input } = this;
    input.match(/\s+/);
    const { column } = input.location;
    const token = (kind: Token["kind"]) => (text: string) => ({ kind, text, column });
    return input
      .match(/\d+(\.\d+)?/)
      .map(token("number"))
      .orElse(() => input.match(/[a-z]\w*/i).map(token("name")))
      .orElse(() => input.next().map(token("symbol")));
  }
}

type Tokens = SeekableIter<Token>;
type Value = Result<number, string>;

const variables = new Map([["pi", Math.PI]]);
const operators = new Map<string, [precedence: number, apply: (a: number, b: number) => number]>([
  ["+", [1, (a, b) => a + b]],
  ["-", [1, (a, b) => a - b]],
  ["*", [2, (a, b) => a * b]],
  ["/", [2, (a, b) => a / b]],
]);

const eat = (tokens: Tokens, text: string) => tokens.nextIf((token) => token.text === text);

function expected(tokens: Tokens, wanted: string): Err<string> {
  const found = tokens.peek().map(({ text, column }) => `"${text}" at column ${column}`);
  return Err(`expected ${wanted}, found ${found.unwrapOr("the end")}`);
}

function operand(tokens: Tokens): Value {
  if (eat(tokens, "-").isSome()) return operand(tokens).map((n) => -n);
  if (eat(tokens, "(").isSome()) {
    return expression(tokens).andThen((n) =>
      eat(tokens, ")").isSome() ? Ok(n) : expected(tokens, '")"'),
    );
  }
  const token = tokens.nextIf(({ kind, text }) => kind === "number" || variables.has(text));
  if (token.isNone()) return expected(tokens, "a number or a known name");
  return Ok(variables.get(token.value.text) ?? Number(token.value.text));
}

/** Reads operators that bind tighter than `floor`. */
function expression(tokens: Tokens, floor = 0): Value {
  let left = operand(tokens);
  while (left.isOk()) {
    const operator = operators.get(tokens.peek().value?.text ?? "");
    if (operator === undefined || operator[0] <= floor) break;
    tokens.next();
    const [precedence, apply] = operator;
    const a = left.value;
    left = expression(tokens, precedence).map((b) => apply(a, b));
  }
  return left;
}

function evaluate(line: string): Value {
  using tokens = new Lexer(line).seekable({ history: 0 });
  // `r = 2` and `r * 2` start alike: try the assignment, and move back if it is not one.
  const target = tokens.attempt((t) => {
    const name = t.nextIf(({ kind }) => kind === "name");
    return eat(t, "=").isSome() ? name : None;
  });
  return expression(tokens).andThen((value) => {
    if (tokens.peek().isSome()) return expected(tokens, "an operator");
    if (target.isSome()) variables.set(target.value.text, value);
    return Ok(value);
  });
}

const typed = process.argv.slice(2);
for (const line of typed.length > 0 ? typed : ["r = 1 + 2", "r * (r - 1) / -4", "2 * (3 +"]) {
  console.log(`${line}  ->  ${evaluate(line)}`);
}
