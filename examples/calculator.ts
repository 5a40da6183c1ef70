// A lexer, and a parser that backtracks over its tokens: npm run example calculator "2 * (3 + 4)"
import { chars, type CharsInput, None, type Option, type TokensInput } from "nextiter";

type Tokens = TokensInput<string>;

function lex(input: CharsInput): Option<string> {
  return input.skipWhile(/\s/) > 0 ? None : input.match(/\d+(\.\d+)?|[a-z]\w*|[-+*/()=]/i);
}

const isName = (token: string): boolean => /^[a-z]/i.test(token);
const isNumber = (token: string): boolean => /^\d/.test(token);

const variables = new Map([["pi", Math.PI]]);
const operators = new Map<string, [precedence: number, apply: (a: number, b: number) => number]>([
  ["+", [1, (a, b) => a + b]],
  ["-", [1, (a, b) => a - b]],
  ["*", [2, (a, b) => a * b]],
  ["/", [2, (a, b) => a / b]],
]);

function negation(tokens: Tokens): number {
  tokens.expect("-");
  return -operand(tokens);
}

function group(tokens: Tokens): number {
  tokens.expect("(");
  const value = expression(tokens);
  tokens.expect(")");
  return value;
}

function operand(tokens: Tokens): number {
  if (tokens.at("-")) return tokens.nested("a negation", negation);
  if (tokens.at("(")) return tokens.nested("a parenthesis", group);
  const name = tokens.nextIf(isName);
  if (name.isNone()) return Number(tokens.expect(isNumber, "a number or a name"));
  return variables.get(name.value) ?? tokens.fail("unknown name", tokens.span.start.offset);
}

/** Reads operators that bind tighter than `floor`. */
function expression(tokens: Tokens, floor = 0): number {
  for (let left = operand(tokens); ;) {
    const [precedence = 0, apply] = operators.get(tokens.peek().unwrapOr("")) ?? [];
    if (apply === undefined || precedence <= floor) return left;
    tokens.next();
    left = apply(left, expression(tokens, precedence));
  }
}

function statement(tokens: Tokens): number {
  // `r = 2` and `r * 2` start alike: try the assignment, and move back if it is not one.
  const target = tokens.attempt((t) => t.nextIf(isName).filter(() => t.eat("=")));
  const value = expression(tokens);
  if (!tokens.atEnd) tokens.expect(() => false, "an operator");
  if (target.isSome()) variables.set(target.value, value);
  return value;
}

const typed = process.argv.slice(2);
for (const line of typed.length > 0 ? typed : ["r = 1 + 2", "r * (r - 1) / -4", "2 * (3 +"]) {
  const result = chars(line).tokens(lex).parseAll(statement);
  console.log(
    result.isOk()
      ? `${line}  ->  ${result.value}`
      : `${result.error.message}\n${result.error.excerpt}`,
  );
}
