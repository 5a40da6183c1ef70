// The tokens of Lua 5.3.
import { type CharsInput, None, type Option, Some } from "nextiter";

const KEYWORDS =
  "and break do else elseif end false for function goto if in local nil not or repeat return then true until while";
const SYMBOLS = "+ - * / // % ^ # & ~ | << >> == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ...";

type Words<Text> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;
export type Fixed = Words<typeof KEYWORDS> | Words<typeof SYMBOLS>;

export type Token =
  | { kind: "name"; text: string }
  | { kind: "number"; text: string }
  | { kind: "string"; text: string }
  | { kind: Fixed };

const FIXED = new Map(
  `${KEYWORDS} ${SYMBOLS}`.split(" ").map((kind) => [kind, Some<Token>({ kind: kind as Fixed })]),
);

const SPACE = /[ \t\r\n\v\f]/;
const IN_LINE = /[^\r\n]/;
const NAME = /[A-Za-z_]\w*/;
/** These are never the start of a longer token. */
const SINGLE = /[(),{}\];+*%^#&|]/;
const SYMBOL = /\.{1,3}|[=~<>]=|<<|>>|\/\/|::|[-/~<>=[:]/;
/** Lua takes all that looks like a part of a number, and only then asks whether it is one. */
const NUMERAL = /0[xX](?:[pP][-+]|[\da-fA-FpP.])*|\.?\d(?:[eE][-+]|[\da-fA-F.])*/;
const NUMBER =
  /^(?:0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[-+]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)$/i;
const HEX_INTEGER = /^0x[\da-f]+$/i;
const LONG_BRACKET = /\[=*\[/;
const IN_DOUBLE_QUOTES = /[^"\\\r\n]/;
const IN_SINGLE_QUOTES = /[^'\\\r\n]/;
const ESCAPE = /[abfnrtv\\"']|\r\n?|\n\r?|z[ \t\r\n\v\f]*|x[\da-fA-F]{2}|\d{1,3}|u\{[\da-fA-F]+\}/;

/** What follows an opening such as `[==[`, up to its `]==]`. */
function longText(input: CharsInput, opening: string, what: string): string {
  const start = input.position - opening.length;
  const closing = opening.replaceAll("[", "]");
  const text = input.nextUntil(closing);
  if (!input.eat(closing))
    input.fail(`this ${what} is never closed`, start, start + opening.length);
  return opening + text + closing;
}

function escape(input: CharsInput): string {
  const start = input.position - 1;
  const code = input.expect(ESCAPE, "an escape such as \\n or \\x41");
  if (Number(code) > 255 || (code[0] === "u" && parseInt(code.slice(2), 16) > 0x10ffff)) {
    input.fail("this escape is too large", start);
  }
  return `\\${code}`;
}

function quoted(input: CharsInput, quote: string): string {
  const start = input.position - 1;
  const plain = quote === '"' ? IN_DOUBLE_QUOTES : IN_SINGLE_QUOTES;
  let text = quote + input.nextWhile(plain);
  while (input.eat("\\")) text += escape(input) + input.nextWhile(plain);
  return input.eat(quote) ? text + quote : input.fail("this string is never closed", start);
}

function comment(input: CharsInput): None {
  const opening = input.match(LONG_BRACKET);
  if (opening.isSome()) longText(input, opening.value, "comment");
  else input.skipWhile(IN_LINE);
  return None;
}

export function lex(input: CharsInput): Option<Token> {
  if (input.skipWhile(SPACE) > 0) return None;
  const name = input.match(NAME);
  if (name.isSome()) return FIXED.get(name.value) ?? Some({ kind: "name", text: name.value });
  const single = input.nextIf(SINGLE);
  if (single.isSome()) return FIXED.get(single.value)!;

  if (input.eat('"')) return Some({ kind: "string", text: quoted(input, '"') });
  if (input.eat("'")) return Some({ kind: "string", text: quoted(input, "'") });
  if (input.eat("--")) return comment(input);
  const opening = input.match(LONG_BRACKET);
  if (opening.isSome())
    return Some({ kind: "string", text: longText(input, opening.value, "string") });
  const numeral = input.match(NUMERAL);
  if (numeral.isNone()) return FIXED.get(input.expect(SYMBOL, "a token of Lua"))!;
  if (!NUMBER.test(numeral.value))
    input.fail("this is no number", input.position - numeral.value.length);
  return Some({ kind: "number", text: numeral.value });
}

/** The value of a number token. JavaScript reads them all, except in hex: there a fraction is allowed, and an integer wraps round. */
export function numberOf(text: string): number {
  if (HEX_INTEGER.test(text)) return Number(BigInt.asIntN(64, BigInt(text)));
  const value = Number(text);
  if (!Number.isNaN(value)) return value;
  const [, whole, fraction = "", exponent = "0"] = /^0x(\w*?)(?:\.(\w*?))?(?:p(.+))?$/i.exec(text)!;
  return parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}
