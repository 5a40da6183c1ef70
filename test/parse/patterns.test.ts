import { expect } from "chai";
import fc from "fast-check";
import { chars, None, Result, Some } from "../../src/index.js";
import { tick } from "../support/async.js";
import { runs } from "../support/length.js";

function matchAt(text: string, offset: number, regex: RegExp) {
  const input = chars(text);
  input.seekTo(offset);
  return input.match(regex);
}

describe("^ holds at the cursor and nowhere else", () => {
  const CASES: [text: string, regex: RegExp, match: string | undefined][] = [
    ["12345", /(?:(?:^|,)\d{1,3})+/, "123"],
    ["12,345", /(?:(?:^|,)\d{1,3})+/, "12,345"],
    ["a-b", /(?:[a-z]|(?!^)-)+/, "a-b"],
    ["-b", /(?:[a-z]|(?!^)-)+/, undefined],
    ["aa", /a^a/, undefined],
    ["b", /a?^b/, "b"],
    ["ab-c", /(?:^a|b\b|-(?<=b-))+/, "ab-"],
    ["ab-c", /(?:^a|b|-(?<=\w+-))+/u, "ab-"],
    ["^", new RegExp("[[+\\-]^]", "v"), "^"],
    ["^]", new RegExp("[[^]]"), "^]"],
  ];
  for (const [text, regex, match] of CASES) {
    it(`${regex} on ${text}`, () => {
      for (const before of ["", " ", "😀".repeat(600)]) {
        expect(matchAt(before + text, before.length, regex).value).to.equal(match);
      }
    });
  }

  it("but in a lookbehind it is the start of the input", () => {
    const word = /(?<=^|\s)NOT/;
    const found = [matchAt("WHATNOT", 4, word), matchAt("NOT", 0, word), matchAt("A NOT", 2, word)];
    expect(found).to.eql([None, Some("NOT"), Some("NOT")]);
  });
});

describe("the cache of patterns", () => {
  it("compiles a literal once, however often it is written in place", () => {
    let compiled = 0;
    const Native = RegExp;
    globalThis.RegExp = new Proxy(Native, { construct: (_, [a, b]) => (compiled++, Native(a, b)) });
    try {
      const input = chars("zq".repeat(100));
      while (input.match(/zq/).isSome());
      expect([input.position, compiled]).to.eql([200, 2]);
    } finally {
      globalThis.RegExp = Native;
    }
  });

  it("lets go of regexes that were constants for a while", async () => {
    const refs: WeakRef<RegExp>[] = [];
    const lasting = /a/;
    for (let n = 0; n < 2000; n++) {
      const regex = n === 0 ? lasting : new RegExp("b");
      for (let i = 0; i < 4; i++) chars("ab").match(regex);
      refs.push(new WeakRef(regex));
    }
    await tick();
    gc!();
    expect(refs.filter((ref) => ref.deref()).length, String(lasting)).to.be.within(1, 520);
  });

  it("tells flags apart, and stays right past its size", () => {
    for (let n = 0; n < 1200; n++) {
      const found = ["i", "", "i"].map((flags) => chars(`A${n}`).match(new RegExp(`a${n}`, flags)));
      expect(found).to.eql([Some(`A${n}`), None, Some(`A${n}`)]);
    }
  });
});

describe("a class that is written in place", () => {
  it("keeps its own flags, whichever were seen with its source before", () => {
    const atom = fc.constantFrom(
      ..."ak-^ ",
      "\\w",
      "\\W",
      "\\s",
      "a-z",
      "\\]",
      "\\u{61}",
      "\\p{L}",
      "[a]",
      "&&",
      "--",
      "é",
      "😀",
    );
    const source = fc
      .tuple(fc.array(atom, { maxLength: 3 }), fc.constantFrom("", "+", "*"))
      .map(([atoms, repeat]) => `[${atoms.join("")}]${repeat}`);
    const flags = fc.array(fc.constantFrom("", "i", "u", "iu", "ms"), {
      minLength: 3,
      maxLength: 6,
    });
    const text = fc.string({ unit: fc.constantFrom(..."aAkK\u212a-& ]p{é😀"), maxLength: 5 });
    const compiles = (...args: [string, string]) => Result.try(() => new RegExp(...args)).isOk();
    fc.assert(
      fc.property(source, flags, text, (each, all, input) => {
        for (const flag of all.filter((one) => compiles(each, one))) {
          const found = new RegExp(each, `${flag}y`).exec(input)?.[0];
          const expected = found?.replace(/\ud83d$/, "😀");
          expect(chars(input).match(new RegExp(each, flag)).value).to.equal(expected);
        }
      }),
      { numRuns: runs(2000) },
    );
  });
});
