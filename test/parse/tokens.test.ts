import { expect } from "chai";
import {
  chars,
  type CharsInput,
  from,
  None,
  Ok,
  repeat,
  type Result,
  Some,
  type TokensInput,
} from "../../src/index.js";
import { charsAsync } from "../../src/async.js";
import { soon, stalled } from "../support/async.js";
import { errorOf, KINDS, plain, streamed, word } from "./sides.js";

const lex = (input: CharsInput) => (input.skipWhile(/\s/) > 0 ? None : input.match(/\w+|[=;]/));
const is = (text: string) => (token: string) => token === text;

function assignment(tokens: TokensInput<string>) {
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
  const read = (input: CharsInput) => {
    const recover = (tokens: any) => tokens.byRef().find(is(";"));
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
      expect(await async.parseNext((input: CharsInput) => assignment(input.tokens(lex)))).to.eql(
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
    const ahead = errorOf(tokens.parseNext((t) => t.peek(1)));
    expect([tokens.next(), errorOf(tokens.parseNext((t) => t.next())).message]).to.eql([
      Some("a"),
      ahead.message,
    ]);
    expect(errorOf(chars("$").tokens(lex).parseNext(assignment)).message).to.equal(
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
          .parseNext((t) => t.fail("no")),
      ),
    ).to.include({ column: 2, found: '"ab"' });
  });
});

describe("a lexer's faults", () => {
  const shown = (results: Iterable<Result<unknown, any>>) =>
    [...results].map((result) => result.unwrapOrElse((error) => error.message));
  const each = (text: string) =>
    shown(
      chars(text)
        .tokens(word)
        .records((t) => t.next(), { recover: (t) => t.next() }),
    );

  it("between records are one Err, without the lexer's missed eats, and are stepped over", () => {
    expect(each("a b ? c d")).to.eql(["a", "b", '1:5: expected a word, found "?"', "c", "d"]);
  });

  it("that follow each other are one Err, also at either end", () => {
    expect(each("??a😀?")).to.eql([
      '1:1: expected a word, found "?"',
      "a",
      '1:4: expected a word, found "😀"',
    ]);
  });

  it("inside a record are stepped over by recover", () => {
    const recover = (tokens: any) => tokens.byRef().find(is(";"));
    for (const input of [chars("a = ? $ 1; b = 2;"), chars([..."a = ? $ 1; b = 2;"])]) {
      const results = input.tokens(lex).records(assignment, { recover });
      expect(shown(results)).to.eql(['1:5: unexpected "?"', "b=2@1"]);
    }
  });

  it("do not include a limit, which recover does not step over", () => {
    const input = chars(["a ? toolong b"], { maxLength: 4 }).tokens(word);
    const codes = input.records((t) => t.next(), { recover: (t) => t.next() });
    expect(codes.map((r) => r.unwrapOrElse((e: any) => e.code)).collect()).to.eql([
      "a",
      "SYNTAX",
      "TOO_LONG",
    ]);
  });

  it("include a token that consumes nothing", () => {
    const tokens = chars("a").tokens((input) => input.peek());
    expect(errorOf(tokens.parseNext((t) => t.next())).message).to.equal(
      "1:1: the lexer gave a token but consumed nothing",
    );
  });

  it("as do a record function's", () => {
    expect(shown(chars("a").records((input) => input.peek()))).to.eql([
      '1:1: unexpected "a" (the parser gave a record but consumed nothing)',
    ]);
  });
});

describe("tokens of streamed text", () => {
  const segment = (input: CharsInput) => input.tokens((i) => i.match(/[^\r]*\r/)).next();

  it("stay in order when a chunk ends in a CR", async () => {
    for (const size of [3000, 40_000]) {
      const chunks = ["A".repeat(size), `${"A".repeat(2000)}\r`, "B\r", "C\r", "D\r"];
      for (const open of KINDS.chars) {
        const firsts = open(chunks)
          .records(segment)
          .orThrow()
          .map((text: string) => text[0]);
        expect(await firsts.join("")).to.equal("ABCD");
      }
    }
  });

  it("end after a long one that ends in a CR", async () => {
    expect(
      await charsAsync([`${"A".repeat(5000)}\r`, "B\r"])
        .records(segment)
        .count(),
    ).to.equal(2);
  });

  it("have a start, however much they skipped", () => {
    const input = chars(from(["\n <"]).chain(repeat("x".repeat(1e4), 200), [">"]));
    input.skip(2);
    const tokens = input.tokens((c) => Some(c.skipWhile(/./)));
    tokens.next();
    expect(tokens.span).to.eql({
      start: { offset: 2, line: 2, column: 2 },
      end: { offset: 2_000_004, line: 2, column: 2_000_004 },
    });
  });

  it("do not wait for what follows a CR before an attempt", async () => {
    const input = charsAsync(stalled("\r"));
    const parsed = input.parseNext((c) => {
      const tokens = c.tokens((i) => i.next());
      return [tokens.next(), tokens.attempt(() => None)];
    });
    expect(await soon(parsed)).to.eql(Ok([Some("\r"), None]));
  });
});

describe("tokens that consume nothing", () => {
  /** Words, and a "close" for each "(" that is still open at the end. */
  function closing() {
    let open = 0;
    return (input: CharsInput) => {
      if (input.atEnd) return open-- > 0 ? Some("close") : None;
      return input.eat("(") ? (open++, Some("open")) : word(input);
    };
  }

  it("are allowed by zeroWidth, and asked for at the end until there are none", () => {
    const tokens = chars([..."((a"]).tokens(closing(), { zeroWidth: true });
    expect(tokens.peekSpan(3).unwrap().end).to.eql({ offset: 3, line: 1, column: 4 });
    expect(tokens.byRef().collect()).to.eql(["open", "open", "a", "close", "close"]);
    expect([tokens.atEnd, tokens.peekSpan()]).to.eql([true, None]);
  });

  it("are an error that names the lexer, past 10,000 in a row, and recover still ends", () => {
    const dedents = () => Some("dedent");
    const tokens = chars("").tokens(dedents, { zeroWidth: true });
    const results = tokens
      .records((t) => t.next(), { recover: () => {} })
      .take(50_000)
      .collect();
    expect(errorOf(results[10_000]).message).to.equal(
      "1:1: the lexer dedents gave over 10000 tokens in a row and consumed nothing",
    );
    expect(results).to.have.length(10_001);
  });

  it("do not excuse a None that consumes nothing", () => {
    const tokens = chars("?").tokens(lex, { zeroWidth: true });
    expect(errorOf(tokens.parseNext((t) => t.next())).message).to.equal('1:1: unexpected "?"');
  });
});
