import { expect } from "chai";
import { bytes, chars, jsonItems, tokens } from "../../src/index.js";
import { errorOf, everyWay, word } from "./sides.js";

describe("the atEnd of a ParseError", () => {
  const CASES: [kind: string, parser: (input: any) => unknown, cutShort: string, bad: string][] = [
    ["chars", (c) => c.expect("hello"), "hel", "hex"],
    ["chars", (c) => c.expect(/\d+;/), "12", "12x"],
    ["chars", (c) => c.eat("yes") || c.expect("no"), "ye", "yo"],
    ["chars", (c) => (c.nextWhile(/\d/), c.expect(";")), "12", "1x"],
    ["chars", (c) => c.next().value === "a" || c.fail("no"), "", "b"],
    ["chars", (c) => c.read(2), "a", "abc"],
    ["chars", (c) => c.seekTo(2), "a", "a😀"],
    ["chars", (c) => [c.tokens(word)].map((t) => [t.expect("a"), t.expect("b")]), "a ", "a c"],
    ["bytes", (b) => b.uint32(), "abc", "abcde"],
    ["bytes", (b) => b.line(), "abc", "a\nb"],
    ["bytes", (b) => b.expect("GIF"), "GI", "GO"],
    ["bytes", (b) => b.within(2, () => b.uint32()), "a", "ab"],
    ["bytes", (b) => b.skip(3), "ab", "abcd"],
  ];
  for (const [kind, parser, ...texts] of CASES) {
    it(`tells ${JSON.stringify(texts)} apart, in any chunks, under ${parser}`, async () => {
      for (const [index, text] of texts.entries()) {
        for (const input of everyWay(kind, kind === "bytes" ? Buffer.from(text) : text))
          expect(errorOf(await input.parseAll(parser)).atEnd, text).to.equal(index === 0);
      }
    });
  }

  it("does so on items", () => {
    const pair = (items: string[]) => tokens(items).parseAll((t) => [t.expect("a"), t.expect("b")]);
    expect([["a"], ["a", "c"]].map((items) => errorOf(pair(items)).atEnd)).to.eql([true, false]);
  });

  it("is true for JSON that is cut anywhere, and false for a bad character there", () => {
    const text = '[{"a": [1.5e3, true, null], "b\\u00e9": "x"}, -2]';
    const last = (input: string) => errorOf(jsonItems(input).last().unwrap());
    for (let length = 0; length < text.length; length++) {
      const cut = text.slice(0, length);
      expect([last(cut).atEnd, last(`${cut}\0${text.slice(length)}`).atEnd], cut).to.eql([
        true,
        false,
      ]);
    }
  });

  it("is false on a closed cursor, which has a code of its own", () => {
    const input = bytes(Uint8Array.of(1));
    input.close();
    expect(errorOf(input.parseNext((b) => b.uint8()))).to.include({ atEnd: false, code: "CLOSED" });
  });

  it("is in the JSON of the error", () => {
    expect(
      JSON.parse(
        JSON.stringify(
          chars("")
            .parseAll((c) => c.read(1))
            .unwrapErr(),
        ),
      ),
    ).to.include({
      atEnd: true,
    });
  });
});
