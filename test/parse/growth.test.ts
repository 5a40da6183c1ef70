import { expect } from "chai";
import { growthOf } from "../support/steps.js";

describe("ten times the input takes about ten times the steps", () => {
  const cases: [name: string, size: number, body: string][] = [
    [
      "far lookAts over the chunks that a stream holds",
      300,
      `bytes(repeat(new Uint8Array(2000), n)).parseNext((c) =>
        range(n).forEach(() => c.lookAt(n * 2000 - 1, () => c.uint8()))).orThrow();`,
    ],
    [
      "relex inside an attempt, with a lexer that uses onUndo",
      300,
      `const t = chars("a".repeat(n)).tokens((c) => (c.onUndo(() => {}), c.next()));
      t.attempt(() => {
        while (!t.atEnd) { t.relex(); t.next(); }
        return Some(1);
      });`,
    ],
    [
      "an async skipUntil over text that cannot be lexed",
      300,
      `const lex = (c) => Some(c.expect(/[a;]/));
      (await charsAsync(["$".repeat(n)]).parseNext((c) => c.tokens(lex).skipUntil(";"))).orThrow();`,
    ],
    [
      "jsonEntries with a path for each key",
      300,
      `const names = range(n).map((i) => "k" + i).collect();
      const text = JSON.stringify(Object.fromEntries(names.map((key) => [key, { a: 1 }])));
      jsonEntries(text, { at: names.map((key) => [key, "a"]) }).orThrow().count();`,
    ],
  ];
  for (const [name, size, body] of cases)
    it(name, () => expect(growthOf(size, body)).to.be.within(5, 13));
});
