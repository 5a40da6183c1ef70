import { expect } from "chai";
import fc from "fast-check";
import { charsAsync } from "../../src/async.js";
import { chars, type CharsInput, None, Ok, Some } from "../../src/index.js";
import { runs } from "../support/length.js";
import { plain, word, seek } from "./sides.js";

const texts = fc.string({
  unit: fc.constantFrom("a", "\n", "\r", "😀", "\ud83d", "\ude00", "\u2028", "é"),
  maxLength: 30,
});

describe("chars", () => {
  it("yields what the string iterator yields, lone surrogates too", () => {
    fc.assert(
      fc.property(texts, (text) => {
        expect(chars(text).collect()).to.eql([...text]);
        expect(chars(text).nextWhile(() => true)).to.equal(text);
      }),
    );
  });

  it("gives the location wherever it is moved", () => {
    fc.assert(
      fc.property(texts, fc.array(fc.nat(40)), (text, targets) => {
        const cursor = chars(text);
        for (const target of targets) {
          seek(cursor, target);
          const offset = cursor.position;
          const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
          if (text[offset - 1] === "\r" && text[offset] === "\n")
            lines.splice(-2, 2, `${lines.at(-2)}\r`);
          const column = [...lines.at(-1)!].length + 1;
          expect(cursor.location).to.eql({ offset, line: lines.length, column });
        }
      }),
    );
  });

  it("reads the location at every character of one long line", () => {
    const cursor = chars("😀a".repeat(200_000));
    let last = 0;
    while (cursor.next().isSome()) last = cursor.location.column;
    expect(last).to.equal(400_001);
  });

  it("eats a literal whole or not at all", () => {
    const cursor = chars("ab😀");
    const eaten = ["abc", "", "ab", "\ud83d", "😀", "x"].map((literal) => cursor.eat(literal));
    expect(eaten).to.eql([false, true, true, false, true, false]);
    expect(() => cursor.eat(1 as never)).to.throw(TypeError, "eat: literal must be a string");
  });

  it("matches here only, whatever the flags, and leaves the regex alone", () => {
    for (const regex of [/\d+/, /\d+/g, /\d+/y, /^\d+/, /^x|^[^a-z^]+/, /(?<=a)\d+/]) {
      const cursor = chars("a12b");
      expect([cursor.match(regex), cursor.next()], String(regex)).to.eql([None, Some("a")]);
      expect([cursor.match(regex), cursor.position, regex.lastIndex]).to.eql([Some("12"), 3, 0]);
    }
    expect(chars("^a").match(/\^A/i)).to.eql(Some("^a"));
    expect(chars("a").match(/\d*/)).to.eql(Some(""));
    expect(() => chars("a").match("a" as never)).to.throw(TypeError, "regex must be a RegExp");
  });

  it("keeps ^ as the start of a line under the m flag", () => {
    const cursor = chars("a#\n#");
    const at = (offset: number) => (cursor.seekTo(offset), cursor.match(/^#/m));
    expect([at(1), at(3)]).to.eql([None, Some("#")]);
  });

  it("never stops inside a surrogate pair", () => {
    const cursor = chars("😀x");
    expect(seek(cursor, 1)).to.equal("is inside a surrogate pair");
    expect([cursor.match(/./), cursor.position]).to.eql([Some("😀"), 2]);
  });

  it("eats and matches nothing once closed", () => {
    const cursor = chars("a");
    cursor.close();
    expect([cursor.eat("a"), cursor.match(/a/)]).to.eql([false, None]);
  });
});

describe("nextWhile and skipWhile with a regex", () => {
  const CASES: [text: string, regex: RegExp, taken: string][] = [
    ["# c\nx", /\s|#.*/, "# c\n"],
    ["\r\n\r\n\rx", /\r\n/, "\r\n\r\n"],
    ['a\\"😀"', /[^"\\]|\\./, 'a\\"😀'],
    ["ababa", /(?:ab)*/, "abab"],
    ["12x", /^\d$/, "12"],
    ["12x", /^\d+$/, "12"],
    ["12x", /\d*/, "12"],
    ["a-b", /(?!-)./, "a"],
    ["😀😀a", /😀/, "😀😀"],
  ];
  for (const [text, regex, taken] of CASES) {
    it(`${regex} takes ${JSON.stringify(taken)}`, () => {
      for (const input of [text, text.split("")]) {
        // Three times, because a constant has a short path of its own.
        for (let i = 0; i < 3; i++) expect(chars(input).nextWhile(regex)).to.equal(taken);
        expect(chars(input).skipWhile(regex)).to.equal([...taken].length);
      }
    });
  }

  it("gives each of many constants, in any order, its own answer", () => {
    const letters = [..."abcdefghijklmnopqrstuvwxyz"];
    const regexes = letters.map((letter) => new RegExp(letter));
    fc.assert(
      fc.property(fc.array(fc.nat(25), { size: "large" }), (order) => {
        const input = chars(order.map((n) => `${letters[n]}${letters[n]} `).join(""));
        for (const n of order) {
          expect(input.skipWhile(regexes[(n + 1) % 26])).to.equal(0);
          expect(input.nextWhile(regexes[n])).to.equal(letters[n].repeat(2));
          input.expect(" ");
        }
      }),
      { numRuns: runs(30) },
    );
  });
});

describe("nextWhile with a predicate", () => {
  it("lets it look ahead, and read with another cursor", () => {
    const text = `${"a-b ".repeat(3000)}--> rest`;
    for (const input of [chars(text), chars(text.match(/.{1,700}/g)!)]) {
      const taken = input.nextWhile((char) => chars(char).next().isSome() && !input.at("-->"));
      expect(taken).to.equal(text.slice(0, 12_000));
    }
  });

  it("goes back if it throws", () => {
    const input = chars("aab");
    input.peek();
    expect(() => input.nextWhile((char) => char === "a" || input.fail("no"))).to.throw("1:3: no");
    expect(input.position).to.equal(0);
  });
});

describe("a byte-order mark in a string", () => {
  const TEXT = "\ufeffab ?";
  const inputs = (): any[] => [
    chars(TEXT),
    chars([...TEXT]),
    charsAsync(TEXT),
    charsAsync(["", ...TEXT]),
  ];

  it("is stepped over by parse, and offsets still suit slice", async () => {
    for (const input of inputs()) {
      const read = (c: CharsInput) => [c.location, c.match(/^\w+/m), TEXT.slice(c.position)];
      expect(await input.parseNext(read)).to.eql(
        Ok([{ offset: 1, line: 1, column: 1 }, Some("ab"), " ?"]),
      );
    }
  });

  it("is stepped over by records, whose errors are those of the same bytes", async () => {
    const [, { message, excerpt }] = chars(Buffer.from(TEXT)).records(word).map(plain).collect();
    for (const input of inputs()) {
      const [first, error] = (await input.records(word).collect()).map(plain);
      expect([first, error.message, error.excerpt, error.offset]).to.eql([
        "ab",
        message,
        excerpt,
        4,
      ]);
    }
  });

  it("is stepped over by tokens", () => {
    for (const input of [TEXT, [...TEXT]])
      expect(chars(input).tokens(word).next()).to.eql(Some("ab"));
  });

  it("is a character when stepping by hand, after a seek back, and after the mark of bytes", () => {
    const back = chars(TEXT).parseNext((c) => (c.seekTo(0), c.next()));
    const second = chars(Buffer.from(`\ufeff${TEXT}`)).parseNext((c) => c.next());
    expect([chars(TEXT).next(), back.unwrap(), second.unwrap()]).to.eql(
      Array(3).fill(Some("\ufeff")),
    );
  });
});
