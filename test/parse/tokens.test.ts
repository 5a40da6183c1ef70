import { expect } from "chai";
import {
  chars,
  type CharsIter,
  None,
  Ok,
  repeat,
  from,
  Some,
  type TokensIter,
} from "../../src/index.js";
import { errorOf, plain, streamed } from "./sides.js";

const lex = (input: CharsIter) => (input.skipWhile(/\s/) > 0 ? None : input.match(/\w+|[=;]/));
const is = (text: string) => (token: string) => token === text;

function assignment(tokens: TokensIter<string>) {
  const name = tokens.expect((token) => /\w/.test(token), "a name");
  const { start } = tokens.span;
  tokens.expect(is("="), '"="');
  const value = tokens.next().unwrapOr("");
  if (value === name) tokens.fail("assigned to itself", start.offset);
  tokens.expect(is(";"), '";"');
  return Some(`${name}=${value}@${start.line}`);
}

describe("tokens", () => {
  const SAMPLE = "a = 1;\n bb oops 2;\n c = c;\n d = 4; e =";
  const read = (input: CharsIter) => {
    const recover = (tokens: TokensIter<string>) => tokens.byRef().find(is(";"));
    return input.tokens(lex).records(assignment, { recover }).collect();
  };

  it("underlines the token, or from a position, and recovers", () => {
    const shown = read(chars(SAMPLE)).map((r) =>
      r.unwrapOrElse((e: any) => `${e.message}\n${e.excerpt}`),
    );
    expect(shown).to.eql([
      "a=1@1",
      '2:5: expected "=", found "oops"\n2 |  bb oops 2;\n  |     ^^^^',
      "3:2: assigned to itself\n3 |  c = c;\n  |  ^^^^^",
      "d=4@4",
      '4:12: expected ";", found the end of the input\n4 |  d = 4; e =\n  |            ^',
    ]);
  });

  it("gives the same on streamed text, and inside an async parser", async () => {
    const expected = read(chars(SAMPLE)).map(plain);
    for (const size of [1, 3]) {
      const [sync, async] = streamed("chars", SAMPLE, [size]);
      expect(read(sync).map(plain)).to.eql(expected);
      expect(await async.parse((input: CharsIter) => assignment(input.tokens(lex)))).to.eql(
        Ok(Some("a=1@1")),
      );
    }
  });

  it("moves back without lexing again, span and all", () => {
    let calls = 0;
    const tokens = chars("a b c").tokens((input) => (calls++, lex(input)));
    tokens.next();
    tokens.attempt((t) => (t.next(), t.attempt(() => t.next()), None));
    expect([tokens.span.end.offset, tokens.collect(), calls]).to.eql([1, ["b", "c"], 5]);
  });

  it("meets a fault of the lexer again after meeting it early", () => {
    const tokens = chars("a $").tokens((input) =>
      input.eat("$") ? input.fail("no", 2) : lex(input),
    );
    const ahead = errorOf(tokens.parse((t) => t.peek(1)));
    expect([tokens.next(), errorOf(tokens.parse((t) => t.next())).message]).to.eql([
      Some("a"),
      ahead.message,
    ]);
    expect(errorOf(chars("$").tokens(lex).parse(assignment)).message).to.equal(
      '1:1: unexpected "$"',
    );
  });

  it("keeps the span of a token whose text is long gone", () => {
    const tokens = chars(from(["\n a"]).chain(repeat(" ".repeat(1e5), 30), ["b"])).tokens(lex);
    expect([tokens.next(), tokens.peek()]).to.eql([Some("a"), Some("b")]);
    expect(tokens.span.start).to.eql({ offset: 2, line: 2, column: 2 });
  });

  it("fails about the next token", () => {
    expect(
      errorOf(
        chars(" ab")
          .tokens(lex)
          .parse((t) => t.fail("no")),
      ),
    ).to.include({ column: 2, found: '"ab"' });
  });
});
