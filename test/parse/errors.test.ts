import { inspect } from "node:util";
import { expect } from "chai";
import { charsAsync } from "../../src/async.js";
import {
  bytes,
  chars,
  type CharsInput,
  jsonItems,
  lines,
  None,
  of,
  Ok,
  ParseError,
  Some,
  tokens,
} from "../../src/index.js";
import { Probe } from "../support/probe.js";
import { errorOf, everyWay, word } from "./sides.js";

const failure = (text: string, fn: (input: CharsInput) => unknown, options?: object) =>
  errorOf(chars(text, options).parseNext(fn));
const excerptAt = (text: string) =>
  failure(text, (input) => (input.nextUntil(";"), input.fail(""))).excerpt;

describe("ParseError", () => {
  it("says where, what was tried there, and what was found", () => {
    const list = (input: CharsInput) => (
      input.nextUntil(";"),
      input.eat(","),
      input.eat(","),
      input.expect("]")
    );
    const error = failure("\r\n\nlist = [1; 2]\nmore", list, { name: "app.conf" });
    expect({ ...error, message: error.message }).to.eql({
      name: "ParseError",
      message: 'app.conf:3:10: expected "," or "]", found ";"',
      code: "SYNTAX",
      atEnd: false,
      reason: 'expected "," or "]", found ";"',
      context: [],
      offset: 12,
      end: 13,
      line: 3,
      column: 10,
      expected: ['","', '"]"'],
      found: '";"',
      excerpt: "3 | list = [1; 2]\n  |          ^",
    });
  });

  it("lists what was tried before and inside an attempt, and nothing from elsewhere", () => {
    const error = failure("ab", (input) => {
      input.eat("x");
      input.attempt((c) => (c.eat("y"), c.eat("a"), c.eat("z"), None));
      input.expect(/\d/);
    });
    expect(error.message).to.equal('1:1: expected "x", "y" or /\\d/, found "a"');
  });

  it("puts the caret right under tabs, and wide and combining characters", () => {
    expect(excerptAt("\t日本😀e\u0301👨‍👩‍👧;").split("\n")[1]).to.equal(`  | ${" ".repeat(13)}^`);
  });

  it("cuts a long line around the fault, and never inside a character", () => {
    const [line, caret] = excerptAt(`${"😀".repeat(99)}a;${"😀".repeat(99)}`).split("\n");
    expect([line, caret]).to.eql([
      `1 | …${"😀".repeat(29)}a;${"😀".repeat(29)}…`,
      `  | ${" ".repeat(60)}^`,
    ]);
  });

  it("escapes what could drive a terminal", () => {
    const error = failure("\x1b[2J\u202e\x9b", (input) => input.fail(`bad ${input.read(5)}`, 0));
    expect(error).to.include({
      message: "1:1: bad \\u001b[2J\\u202e",
      excerpt: `1 | \\u001b[2J\\u202e\\u009b\n  | ${"^".repeat(15)}`,
    });
  });

  for (const code of ["00a0", "200b", "feff", "3000", "00ad"]) {
    it(`spells out U+${code} at the fault, which would look like a space or like nothing`, () => {
      const text = `a${String.fromCharCode(parseInt(code, 16))}b`;
      expect(failure(text, (input) => (input.next(), input.expect(" ")))).to.include({
        message: `1:2: expected " ", found "\\u${code}"`,
        excerpt: `1 | a\\u${code}b\n  |  ^`,
      });
    });
  }

  it("leaves the joiners of an emoji alone", () => {
    expect(failure("👨‍👩‍👧", (input) => (input.read(5), input.fail("", 0))).found).to.equal('"👨‍👩‍👧"');
  });

  it("lists nothing that an earlier parse missed, on either side", async () => {
    for (const input of [chars("a"), charsAsync(["a"])]) {
      await input.parseNext((c) => c.eat("x"));
      expect(errorOf(await input.parseNext((c) => c.expect("y"))).message).to.equal(
        '1:1: expected "y", found "a"',
      );
    }
  });

  it("lists what a named at has missed, and has the reason apart from the place", async () => {
    const cursors = [
      ...everyWay("chars", "x", { name: "a:1: b" }),
      ...everyWay("bytes", Buffer.from("x")),
      tokens(["x"]),
    ];
    for (const cursor of cursors) {
      const error = errorOf(
        await cursor.parseNext((c: any) => [
          c.at("x", "this"),
          c.at("a"),
          c.at("b", "a bee"),
          c.expect("c"),
        ]),
      );
      expect(error.expected).to.eql(["a bee", '"c"']);
      expect(error.reason).to.equal(`expected a bee or "c", found ${error.found}`);
      expect(JSON.parse(JSON.stringify(error)).reason).to.equal(error.reason);
    }
  });

  it("has a twin that says so if the input ends inside a character", () => {
    const cut = Buffer.from("a日").subarray(0, 3);
    for (const result of [chars(cut).parseNext((c) => c.read(2)), lines(cut).tryCollect()])
      expect(String(result))
        .to.contain("the input ends inside a character")
        .and.not.contain("option");
    expect(chars(Buffer.from("é", "utf16le"), { encoding: "utf16le" }).join("")).to.equal("é");
  });

  it("comes from JSON that is deeper than maxDepth", () => {
    expect(errorOf(jsonItems("[[[[1]]]]", { maxDepth: 2 }).tryCollect()).message).to.equal(
      "1:3: nested deeper than 2 levels",
    );
    expect(jsonItems("[[1]]", { maxDepth: 2 }).tryCollect().isOk()).to.equal(true);
    expect(
      jsonItems("[".repeat(999) + "]".repeat(999))
        .tryCollect()
        .isOk(),
    ).to.equal(true);
  });

  it("has a twin for invalid bytes, which names the file and the column", async () => {
    for (const open of [chars, charsAsync] as any[]) {
      const input = open([Buffer.from("a\nbc\xff", "latin1")], { name: "f.toml" });
      const error: any = (await input.parseNext((c: CharsInput) => c.nextUntil("x"))).unwrapErr();
      expect(error).to.include({ name: "TextError", line: 2 });
      expect(error.message).to.match(/^f\.toml:2:3: not valid utf-8; set the encoding/);
    }
  });

  it("counts columns in UTF-16 units if asked to", () => {
    const at = (columns: string) =>
      failure("😀x", (input) => (input.next(), input.fail("")), { columns }).column;
    expect([at("codepoint"), at("utf16")]).to.eql([2, 3]);
  });

  it("shows bytes as a row of hex", () => {
    const input = bytes(Buffer.from("0123456789abcdefghij"), { name: "a.bin" });
    const error = errorOf(
      input.parseNext((b) => (b.skip(18), b.eat(Uint8Array.of(1, 2)), b.expect(0))),
    );
    expect(error).to.include({
      message: "a.bin: byte 18: expected 0x01 0x02 or 0x00, found 0x69",
      excerpt: "00000010 | 67 68 69 6a\n         |       ^^",
      line: undefined,
    });
  });
});

describe("demands", () => {
  it("leave the cursor where it was, and parse can be called again", () => {
    const input = chars("a😀");
    const messages = [(c: CharsInput) => c.read(3), (c: CharsInput) => c.skip(3)].map(
      (fn) => errorOf(input.parseNext(fn)).message,
    );
    expect(new Set(messages)).to.eql(
      new Set(["1:1: expected 3 characters, found 2 and then the end of the input"]),
    );
    expect(input.parseNext((c) => c.read(2))).to.eql(Ok("a😀"));
  });

  it("reject bad arguments, and leave the cursor open", () => {
    const [text, data]: any[] = [chars("a"), bytes(Uint8Array.of(1, 2))];
    const CALLS: [() => unknown, string][] = [
      [() => text.read(-1), "read: count must be a non-negative integer, got -1"],
      [() => data.read(0.5), "read: count"],
      [() => text.skip(NaN), "skip: count"],
      [() => text.nextWhile("a"), 'nextWhile: predicate must be a function or a RegExp, got "a"'],
      [() => data.nextWhile(/a/), "nextWhile: predicate must be a function"],
      [() => text.expect(1), "expect: literal must be a string or a RegExp, got 1"],
      [() => text.nextUntil(/a/), "nextUntil: literal must be a string"],
      [() => text.fail("a", 1), "fail: position must be an integer from 0 to 0, got 1"],
      [() => text.parseNext(async () => 1), "parseNext: fn must not be async"],
      [() => data.eat(256), "eat: literal must be a byte, got 256"],
      [() => data.at([1]), "at: literal must be a byte, a string or a Uint8Array"],
      [() => data.uint16("le"), 'uint16: endian must be "big" or "little", got "le"'],
      [() => data.string(1, "x"), "string: encoding must be"],
      [() => bytes("a" as never), 'bytes: input must be bytes, got "a"'],
      [() => chars(new ReadableStream() as never), "use charsAsync"],
    ];
    for (const [call, message] of CALLS) expect(call).to.throw(message);
    expect([text.next(), data.next()]).to.eql([Some("a"), Some(1)]);
  });

  it("a bad option or record function closes the source", () => {
    for (const open of [chars, charsAsync] as any[]) {
      const CALLS: [(source: unknown) => unknown, string][] = [
        [(source) => open(source, { columns: 1 }), "columns must be"],
        [(source) => open(source, { name: 1 }), "name must be a string"],
        [(source) => open(source).records(1), "records: fn must be a function"],
        [(source) => open(source).records(Some, { recover: 1 }), "records: recover must be"],
      ];
      for (const [call, message] of CALLS) {
        const probe = new Probe(["a"]);
        expect(() => call(probe)).to.throw(message);
        expect(probe).to.include({ pulls: 0, closes: 1 });
      }
    }
  });
});

describe("records", () => {
  const digit = (input: CharsInput) => (input.eat(" ") ? None : input.match(/\d/));
  const shown = (text: string, recover?: (input: CharsInput) => void) =>
    chars(text)
      .records(digit, { recover })
      .map((result) => result.unwrapOrElse((error) => error.message))
      .collect();
  const stuck = '1:3: expected " ", found "x"';

  it("ends at a call that consumes nothing", () => expect(shown("1 x2")).to.eql(["1", stuck]));
  it("goes on after recover", () =>
    expect(shown("1 x2", (input) => input.next())).to.eql(["1", stuck, "2"]));
  it("ends if recover gets nowhere", () => expect(shown("1 x2", () => {})).to.eql(["1", stuck]));
  it("ends if recover fails", () => {
    expect(shown("1 x2", (input) => input.fail("lost"))).to.eql(["1", stuck, "1:3: lost"]);
  });
});

describe("chars", () => {
  it("refuses an index in place of its options, as every reader does", () => {
    for (const read of [chars, lines, tokens] as any[])
      expect(() => of("ab").map(read).collect()).to.throw("options must be an object, got 0");
  });

  it("prints its position and what comes next, as bytes does, without reading", () => {
    const input = chars("let x");
    input.skip(4);
    expect([input, bytes(Uint8Array.of(1)), chars(["unread"])].map((each) => inspect(each))).to.eql(
      [
        'CharsIter { open } at 4: "x"',
        "BytesIter { open } at 0: 0x01",
        'CharsIter { open } at 0: ""',
      ],
    );
  });
});

describe("the small verbs", () => {
  it("expectEnd demands the end, on every cursor", () => {
    const all: any[] = [chars("ab"), bytes(Uint8Array.of(1, 2)), chars("a b ").tokens(word)];
    const twice = (input: any) =>
      [0, 1].map(() => String(input.parseNext((c: any) => (c.next(), c.expectEnd()))));
    expect(all.map(twice)).to.eql([
      ['Err(ParseError: 1:2: expected the end of the input, found "b")', "Ok(undefined)"],
      ["Err(ParseError: byte 1: expected the end of the input, found 0x02)", "Ok(undefined)"],
      ['Err(ParseError: 1:3: expected the end of the input, found "b")', "Ok(undefined)"],
    ]);
  });

  it("at and eat take a regex, whose miss is listed only under a name", () => {
    const input = chars("12x");
    expect([input.at(/\d+x/), input.at(/x/), input.eat(/\d+/), input.position]).to.eql([
      true,
      false,
      true,
      2,
    ]);
    const error = errorOf(
      input.parseNext((c) => c.eat(/\s/) || c.eat(/\d/, "a digit") || c.expect(";")),
    );
    expect(error.message).to.equal('1:3: expected a digit or ";", found "x"');
  });

  it("fail points at any stretch that is held, behind the cursor or ahead", () => {
    const input = chars([..."let a = b;"]);
    input.skip(3);
    expect(errorOf(input.parseNext((c) => c.fail("no", 0, 2)))).to.include({
      found: '"le"',
      end: 2,
    });
    expect(errorOf(input.parseNext((c) => c.fail("no", 4, 9))).excerpt).to.equal(
      "1 | let a = b;\n  |     ^^^^^",
    );
    expect(() => input.fail("no", 2, 1)).to.throw(
      RangeError,
      "position must be an integer from 0 to 1",
    );
    expect(() => input.fail("no", 2, 11)).to.throw(
      RangeError,
      "end must be a position in the input",
    );
    expect(errorOf(bytes(new Uint8Array(4)).parseNext((b) => b.fail("no", 1, 3)))).to.include({
      offset: 1,
      end: 3,
    });
  });

  it("end is past the character that a caret is under", () => {
    const ends = ["😀", "a", ""].map((text) => failure(text, (input) => input.expect("x")).end);
    expect(ends).to.eql([2, 1, 0]);
  });
});

describe("furthest", () => {
  const call = (close: string) => (c: CharsInput) =>
    c.eat("f(") && c.eat(/\d/) && c.eat(close) ? Some("call") : None;
  const name = (c: CharsInput) => (c.expect("f"), c.expectEnd());

  it("is where an attempt gave up", () => {
    const error = failure("f(1]", (c) => c.attempt(call(")")).isSome() || name(c));
    expect(error.message).to.equal('1:2: expected the end of the input, found "("');
    expect(error.furthest.message).to.equal('1:4: expected ")", found "]"');
    expect(error.furthest.furthest).to.equal(error.furthest);
  });

  it("lists what several attempts missed there, also by a throw", () => {
    const error = failure("f(1]", (c) => {
      c.attempt(call(")"));
      c.attempt(() => c.parseNext(() => (c.skip(3), c.expect(","))));
      name(c);
    });
    expect(error.furthest.expected).to.eql(['")"', '","']);
  });

  it("is by default the error itself, and forgets an earlier run", () => {
    const input = chars("f(1]");
    input.parseNext((c) => c.attempt(call(")")));
    const error = errorOf(input.parseNext(name));
    expect(error.furthest).to.equal(error);
  });

  it("counts the attempts of a token cursor", () => {
    const tokens = chars("a b c").tokens(word);
    const parsed = tokens.parseNext((t) => {
      t.attempt(() => t.parseNext(() => (t.next(), t.next(), t.expect(() => false, "a number"))));
      t.expectEnd();
    });
    expect(errorOf(parsed).furthest.message).to.equal('1:5: expected a number, found "c"');
  });

  it("is in the JSON form, with every other field and the message", () => {
    const error = failure("f(1]", (c) => c.attempt(call(")")).isSome() || name(c));
    const { furthest, ...fields } = JSON.parse(JSON.stringify(error));
    expect(fields).to.eql({ ...error, message: error.message, end: 2 });
    expect(furthest).to.include({ column: 4 }).and.not.have.property("furthest");
  });
});

describe("a negative count", () => {
  for (const method of ["read", "skip", "string"]) {
    it(`for ${method} is a ParseError in a run, because it has come from the input`, async () => {
      for (const input of everyWay("bytes", Uint8Array.of(0, 0, 0, 2, 9))) {
        const [result] = await input.records((b: any) => Some(b[method](b.int32() - 4))).collect();
        expect(errorOf(result).message).to.equal("byte 4: a length cannot be negative, found -2");
      }
    });
  }

  it("is one on text too", () => {
    expect(failure("a", (c) => c.read(-1)).code).to.equal("SYNTAX");
  });
});

describe("a string that was meant as bytes", () => {
  const png = Uint8Array.of(0x89, 0x50, 0x4e, 0x47);
  const advice =
    "; a string is matched as UTF-8, so write Uint8Array.of(0x89, 0x50, 0x4e, 0x47) for those bytes";

  for (const [name, parser] of Object.entries<(b: any) => unknown>({
    expect: (b) => b.expect("\x89PNG"),
    "a named expect": (b) => b.expect("\x89PNG", "a signature"),
    eat: (b) => b.eat("\x89PNG") || b.expect("GIF"),
  })) {
    it(`gets advice from ${name}`, async () => {
      for (const input of everyWay("bytes", png))
        expect(errorOf(await input.parseNext(parser)).message).to.contain(`found 0x89${advice}`);
    });
  }

  it("gets it from a section that never finds it", () => {
    expect(errorOf(bytes(png).sectionUntil("\x89PNG").tryCollect()).message).to.contain(advice);
  });

  it("gets none where the input does not have those bytes either", () => {
    expect(errorOf(bytes(png).parseNext((b) => b.expect("é"))).message).to.equal(
      'byte 0: expected "é", found 0x89',
    );
  });
});

describe("an error of one's own", () => {
  it("cannot be constructed, and the refusal says how to make one", () => {
    expect(() => new (ParseError as any)("x")).to.throw(TypeError, /fail\(.*error\(/);
  });

  it("is what error gives and fail throws", () => {
    for (const input of [
      chars("ab"),
      bytes(Uint8Array.of(1, 2)),
      chars("a b").tokens(word),
    ] as any[]) {
      input.next();
      for (const range of [[], [0], [0, 1]]) {
        const thrown = errorOf(input.parseNext(() => input.fail("no", ...range)));
        const made = input.parseNext(() => input.error("no", ...range)).unwrap();
        expect(made.toJSON()).to.eql(thrown.toJSON());
      }
    }
  });

  it("is not the furthest failure unless it is thrown", () => {
    const error = failure("abc", (c) => (c.error("a warning", 2, 3), c.fail("no")));
    expect(error.furthest).to.equal(error);
  });
});
