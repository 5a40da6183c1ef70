import { expect } from "chai";
import fc from "fast-check";
import { chars, type CharsInput, None, Ok, Some } from "../../src/index.js";
import { everyWay } from "./sides.js";

describe("a test of one character that looks around sees its neighbours", () => {
  for (const [regex, text, taken] of [
    [/[^*]|\*(?!\/)/, "a * b */ c", "a * b "],
    [/(?!-->)[^]/, "a - b --> c", "a - b "],
    [/[^"]|(?<=\\)"/, 'a\\"b"c', 'a\\"b'],
    [/\w\B/, "abc d", "ab"],
    [/.(?=.)/, "abc\nd", "ab"],
  ] as [RegExp, string, string][]) {
    it(`${regex} in nextWhile and skipWhile`, async () => {
      for (const input of everyWay("chars", text))
        expect(await input.parseNext((c: CharsInput) => c.nextWhile(regex))).to.eql(Ok(taken));
      for (const input of everyWay("chars", text))
        expect(await input.parseNext((c: CharsInput) => c.skipWhile(regex))).to.eql(
          Ok(taken.length),
        );
    });
  }

  it("so nextWhile takes what the engine's own repeat of it takes", () => {
    const atom = fc.constantFrom("a", "b", "[^a]", ".", "\\s");
    const around = fc.constantFrom(
      "",
      "(?=a)",
      "(?!b)",
      "(?<=a)",
      "(?<!b)",
      "\\b",
      "\\B",
      "(?!ab)",
    );
    const choice = fc.tuple(around, atom, around).map((terms) => terms.join(""));
    const text = fc.string({ unit: fc.constantFrom(..."ab ") });
    fc.assert(
      fc.property(fc.array(choice, { minLength: 1, maxLength: 3 }), text, (choices, input) => {
        const [taken] = new RegExp(`(?:${choices.join("|")})*`, "y").exec(input)!;
        expect(chars([...input]).nextWhile(new RegExp(choices.join("|")))).to.equal(taken);
      }),
    );
  });

  it("in nextIf", async () => {
    const twice = (c: CharsInput) => [c.nextIf(/\*(?!\/)/), c.nextIf(/\*(?!\/)/)];
    for (const input of everyWay("chars", "**/"))
      expect(await input.parseNext(twice)).to.eql(Ok([Some("*"), None]));
  });

  it("unless it is written to judge a whole string", () => {
    expect(everyWay("chars", "abx")[0].nextWhile(/^(?!x)\w$/)).to.equal("ab");
  });
});
