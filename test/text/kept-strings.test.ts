import { expect } from "chai";
import { megabytesHeld } from "../support/memory.js";

describe("a string that is kept does not keep its chunk", () => {
  const line = (take: string) =>
    `chars(input).records((c) => Some([${take}, c.nextUntil("\\n"), c.skip(1)][0]))`;
  const READERS = [
    "lines(input)",
    "lines(input, { copy: true })",
    "lines(input, { keepEnds: true })",
    "words(input)",
    line("c.read(40)"),
    line('c.nextUntil("\\n")'),
    line("c.nextWhile(/\\w/)"),
    line('c.nextWhile((char) => char !== "\\n")'),
    line("c.expect(/x+/)"),
    line("c.match(/xx?x*/).value"),
    line("c.captures(/x(?<rest>x+)/).value"),
    line("c.withRaw(() => c.skip(40))"),
    line("c.tokens((t) => t.match(/x+/)).next()"),
    "chars(input).locatedRecords((c) => Some(c.skip(41))).map(({ raw }) => Ok(raw))",
    `jsonItems(chain(["["], repeat(Buffer.from(('"' + "x".repeat(38) + '",').repeat(1000)), 200), ["0]"]), { parse: (text) => text })`,
  ];

  it("whichever reader or step has given it", () => {
    // Each keeps one line in 300 of 8 MB, which has about two for each page.
    const held = megabytesHeld(`
      const chunk = Buffer.from(("x".repeat(40) + "\\n").repeat(1000));
      const all = [];
      sample();
      ${READERS.map((reader) => `{ const input = repeat(chunk, 200); all.push(${reader}.orThrow().stepBy(300).collect()); sample(); }`).join("\n")}`);
    for (const [i, reader] of READERS.entries())
      expect(held[i + 1] - held[i], reader).to.be.below(1);
  }).timeout(60_000);
});
