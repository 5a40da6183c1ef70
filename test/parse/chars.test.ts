import { expect } from "chai";
import fc from "fast-check";
import { chars, None, Some } from "../../src/index.js";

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
          cursor.seekTo(target);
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
    expect(cursor.seekTo(1).unwrapErr().code).to.equal("SPLIT_CHARACTER");
    expect([cursor.match(/./), cursor.position]).to.eql([Some("😀"), 2]);
  });

  it("eats and matches nothing once closed", () => {
    const cursor = chars("a");
    cursor.close();
    expect([cursor.eat("a"), cursor.match(/a/)]).to.eql([false, None]);
  });
});
