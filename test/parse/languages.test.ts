import { expect } from "chai";
import { charsAsync } from "../../src/async.js";
import {
  bytes,
  chars,
  type CharsInput,
  from,
  None,
  Ok,
  type Option,
  repeat,
  Some,
} from "../../src/index.js";
import { errorOf, everyWay, word } from "./sides.js";

type Token = { kind: "name"; text: string } | { kind: "(" | ")" | ";" };

function lex(input: CharsInput): Option<Token> {
  if (input.skipWhile(/\s/) > 0) return None;
  if (input.at(/\w/)) return Some({ kind: "name", text: input.expect(/\w+/) });
  return Some({ kind: input.expect(/[();]/, "a token") as "(" });
}

const tokensOf = (text: string) => chars(text).tokens(lex);

describe("the kind of a token", () => {
  it("is what at, eat and expect go by", () => {
    const t = tokensOf("(a");
    expect([
      t.at(")"),
      t.at("("),
      t.eat(")"),
      t.eat("("),
      t.expect("name").text,
      t.at("name"),
    ]).to.eql([false, true, false, true, "a", false]);
  });

  it("is listed in the error if it was missed there, also before an attempt", () => {
    const parsed = tokensOf("a ; b").parseNext((t) => {
      t.eat(";");
      t.next();
      t.eat("(");
      t.attempt(() => (t.next(), t.eat(")"), None));
      t.expect("name", "a name");
    });
    expect(errorOf(parsed)).to.include({
      message: '1:3: expected "(" or a name, found ";"',
      end: 3,
    });
  });

  it("is the token itself if that is no object, and may be a number or a symbol", () => {
    const plus = Symbol("plus");
    const t = chars("1+").tokens((c): Option<number | symbol> =>
      Some(c.eat("+") ? plus : Number(c.read(1))),
    );
    expect([
      t.eat(1),
      errorOf(t.parseNext(() => t.eat(2) || t.expect(3))).expected,
      t.eat(plus),
    ]).to.eql([true, ["2", "3"], true]);
  });
});

describe("skipUntil", () => {
  it("drops tokens and text that cannot be lexed, and leaves what it has found", () => {
    const t = tokensOf("a ?? b ) ; c");
    t.skipUntil(";", ")");
    expect([t.nextStart, t.eat(")")]).to.eql([7, true]);
  });

  it("stops at the end", () => {
    const t = tokensOf("a ?");
    t.skipUntil(";");
    expect(t.atEnd).to.equal(true);
  });

  it("leaves the faults after it to be met", () => {
    const t = tokensOf("? ; ?");
    t.skipUntil(";");
    expect(errorOf(t.parseNext(() => t.peek(1))).column).to.equal(5);
  });
});

describe("offsets", () => {
  it("nextStart and lastEnd leave out what lies between tokens", () => {
    const t = tokensOf(" ab  ( ");
    const seen = [0, 1, 2].map(() => [t.lastEnd, t.nextStart, t.next()].slice(0, 2));
    expect(seen).to.eql([
      [0, 1],
      [3, 5],
      [6, 7],
    ]);
  });

  it("are located after the parse, for a warning", () => {
    const t = tokensOf("a\n bb");
    t.count();
    expect([t.locate(3), t.error("unused", 3, 5).excerpt]).to.eql([
      Some({ offset: 3, line: 2, column: 2 }),
      "2 |  bb\n  |  ^^",
    ]);
  });

  it("are not located outside the input", async () => {
    for (const input of everyWay("chars", "ab"))
      expect(
        await input.parseNext((c: CharsInput) => [-1, 2, 3].map((at) => c.locate(at).isSome())),
      ).to.eql(Ok([false, true, false]));
  });

  it("nor where a stream has forgotten them", () => {
    const input = chars(repeat("x".repeat(1e4), 300));
    input.skip(3e6);
    expect([input.locate(0), input.locate(2e6).isSome()]).to.eql([None, true]);
  });
});

describe("relex", () => {
  /** Letters or whole words, as the mode says. It counts its calls that stand. */
  function modal(text: string | string[]) {
    const state = { regex: /\w/, calls: 0 };
    const t = chars(text).tokens((c) => {
      state.calls++;
      c.onUndo(() => state.calls--);
      return c.eat(" ") ? None : c.match(state.regex);
    });
    return { t, state };
  }

  it("lexes again what was only peeked at, and what was skipped before it", () => {
    for (const text of ["a bc d", [..."a bc d"]]) {
      const { t, state } = modal(text);
      t.next();
      t.peek(2);
      state.regex = /\w+/;
      t.relex();
      expect([state.calls, t.lastEnd, t.collect()]).to.eql([1, 1, ["bc", "d"]]);
    }
  });

  it("is done again when an attempt around it gives up, and each onUndo is called once", () => {
    const { t, state } = modal("abc d");
    t.peek(1);
    t.attempt(() => {
      t.next();
      state.regex = /\w+/;
      t.onUndo(() => (state.regex = /\w/));
      t.relex();
      expect([t.next(), t.peek()]).to.eql([Some("bc"), Some("d")]);
      return None;
    });
    expect([state.calls, t.join("")]).to.eql([0, "abcd"]);
  });

  it("asks again for the tokens at the end that consume nothing", () => {
    let left = 1;
    const t = chars("").tokens(
      (c) => (left > 0 ? (left--, c.onUndo(() => left++), Some("end")) : None),
      { zeroWidth: true },
    );
    t.peek(1);
    t.relex();
    expect(t.collect()).to.eql(["end"]);
  });

  it("is TOO_LONG if a stream has forgotten the text", () => {
    const t = chars(from(["a"]).chain(repeat(" ".repeat(1e5), 30), ["b"])).tokens(lex);
    expect(errorOf(t.parseNext(() => (t.next(), t.peek(), t.relex()))).code).to.equal("TOO_LONG");
  });
});

describe("a token cursor that has looked far ahead", () => {
  it("gives each token with its own place, then and afterwards", () => {
    const words = Array.from({ length: 5000 }, (_, i) => `w${i}`);
    const t = chars(words.map((each) => `${each} `)).tokens(word);
    t.next();
    t.peek(3000);
    const text = words.join(" ");
    expect(
      t.map((token) => token === text.slice(t.span.start.offset, t.lastEnd) && token).collect(),
    ).to.eql(words.slice(1));
  });
});

describe("nested", () => {
  const group = (c: any): unknown =>
    c.nested("a group", () => (c.expect("("), c.eat("\n"), c.at("(") && group(c), c.expect(")")));

  it("names the levels that were open, innermost first", async () => {
    for (const input of everyWay("chars", "(\n(()x")) {
      expect(errorOf(await input.parseNext(group)).context).to.eql([
        { name: "a group", offset: 2, line: 2, column: 1 },
        { name: "a group", offset: 0, line: 1, column: 1 },
      ]);
    }
  });

  it("starts one on tokens at the next token", () => {
    expect(errorOf(tokensOf("\n  (").parseNext(group)).context).to.eql([
      { name: "a group", offset: 3, line: 2, column: 3 },
    ]);
  });

  it("knows where one started, although a stream has forgotten that", () => {
    const input = chars(from(["\n ("]).chain(repeat("x".repeat(1e4), 300)));
    const parsed = input.parseNext(
      (c) => (c.skip(2), c.nested("a group", () => (c.skipWhile(/./), c.fail("open")))),
    );
    expect(errorOf(parsed).context[0]).to.include({ line: 2, column: 2 });
  });

  it("waits for the line of one that starts after a CR", async () => {
    const parsed = charsAsync(["a\r", "\n"]).parseNext(
      (c) => (c.read(2), c.nested("it", () => c.fail("no"))),
    );
    expect(errorOf(await parsed).context[0]).to.include({ line: 1, column: 3 });
  });

  it("gives the furthest failure the levels of its own time", () => {
    const error = errorOf(
      chars("((x").parseNext((c) => (c.attempt(() => c.parseNext(group)), c.fail("no"))),
    );
    expect([error.context.length, error.furthest.context.length]).to.eql([0, 2]);
  });

  it("refuses to go deeper than maxDepth, on every cursor, and counts within too", () => {
    const deep = "(".repeat(1e5);
    const inPart = (b: any) => b.within(9, group);
    const depths = [
      chars(deep).parseNext(group),
      chars(deep, { maxDepth: 3 }).tokens(lex).parseNext(group),
      chars(deep).tokens(lex, { maxDepth: 4 }).parseNext(group),
      bytes(Buffer.from(deep), { maxDepth: 3 }).parseNext(inPart),
    ].map((result) => [errorOf(result).code, errorOf(result).context.length]);
    expect(depths).to.eql([256, 3, 4, 2].map((depth) => ["SYNTAX", depth]));
  });

  it("names a bad argument", () => {
    expect(() => chars("").nested(1 as never, () => 0)).to.throw("nested: name must be a string");
    expect(() => chars("").tokens(lex, { maxDepth: -1 })).to.throw(
      RangeError,
      "tokens: maxDepth must be",
    );
  });

  describe("in an error", () => {
    const error = errorOf(chars("((((((x").parseNext(group));

    it("is in a copy of it, and in its JSON", () => {
      expect({ ...error }.context).to.equal(error.context);
      expect(JSON.parse(JSON.stringify(error)).context).to.eql(error.context);
    });

    it("is in its report, as far as the innermost few", () => {
      expect(error.report().split("\n")).to.eql([
        '1:7: expected "\\n" or ")", found "x"',
        "1 | ((((((x",
        "  |       ^",
        ...[6, 5, 4, 3].map((column) => `in a group that starts at 1:${column}`),
        "and in 2 more",
      ]);
    });

    it("is reported by its byte on bytes, and cannot drive a terminal", () => {
      const parsed = bytes(Uint8Array.of(1)).parseNext(
        (b) => (b.next(), b.nested("\x1b", () => b.uint8())),
      );
      expect(errorOf(parsed).report().split("\n").at(-1)).to.equal(
        "in \\u001b that starts at byte 1",
      );
    });
  });
});
