import { expect } from "chai";
import fc from "fast-check";
import { chars, None, Ok, Some } from "../../src/index.js";
import { charsAsync } from "../../src/async.js";
import { soon, stalled } from "../support/async.js";
import { runs } from "../support/length.js";
import { Probe } from "../support/probe.js";
import { output } from "../support/run.js";

const numRuns = runs(400);

describe("a regex on streamed text", () => {
  const { pattern } = fc.letrec<{ pattern: string; term: string }>((tie) => ({
    pattern: fc
      .array(fc.array(tie("term"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((choices) => choices.map((terms) => terms.join("")).join("|")),
    term: fc.oneof(
      { maxDepth: 3 },
      fc
        .tuple(
          fc.constantFrom(
            ..."aab.😀\n",
            "\\w",
            "\\0",
            "[^a]",
            "[ab]",
            "\\s",
            "\\1",
            "\\k<n>",
            "\\u0061",
            "{",
          ),
          fc.constantFrom("", "", "", "*", "+", "?", "*?", "+?", "{2}", "{1,2}", "{2,}", "{0}"),
        )
        .map((parts) => parts.join("")),
      fc.constantFrom("^", "$", "\\b", "\\B"),
      fc
        .tuple(
          fc.constantFrom("(", "(", "(?:", "(?<n>", "(?=", "(?!", "(?<=", "(?<!"),
          tie("pattern"),
          fc.constantFrom(")", ")", ")?", ")*", ")+?", "){2}"),
        )
        .map((parts) => parts.join("")),
    ),
  }));
  const regexes = fc
    .tuple(pattern, fc.subarray([..."imsg"]), fc.constantFrom("", "", "u", "v"))
    .map(([source, flags, mode]) => {
      try {
        return new RegExp(source, flags.join("") + mode);
      } catch {
        return new RegExp(source.replace(/./gs, "a"));
      }
    });
  const texts = fc.string({ unit: fc.constantFrom(..."aaAb \n\0😀"), maxLength: 7 });

  it("matches as on the whole, at every cut, or is refused by name", () => {
    let refused = 0;
    fc.assert(
      fc.property(regexes, texts, texts, (regex, before, after) => {
        const text = before + after;
        const find = (input: any) => {
          input.seekTo(before.length);
          return input.captures(regex).map((found: any) => [...found, found.groups]);
        };
        const expected = find(chars(text));
        if (!regex.source.replaceAll("[^", "").includes("^")) {
          const native = Object.assign(new RegExp(regex, `${regex.flags}y`), {
            lastIndex: before.length,
          });
          expect(expected.value?.slice(1, -1)).to.eql(native.exec(text)?.slice(1));
        }
        try {
          for (let cut = before.length; cut <= text.length; cut++) {
            expect(find(chars([text.slice(0, cut), text.slice(cut)])), `cut at ${cut}`).to.eql(
              expected,
            );
          }
          expect(find(chars(text.split("")))).to.eql(expected);
        } catch (error) {
          if (!String(error).includes(`${regex} cannot run on streamed input`)) throw error;
          refused++;
        }
      }),
      { numRuns: 5 * numRuns },
    );
    expect(refused).to.be.below(numRuns / 2);
  });

  it("names what it cannot rewrite", () => {
    const CASES: [RegExp, string][] = [
      [/(?<=(?=a).)/, "a lookahead inside a lookbehind"],
      [/(?=(a)\1)/, "the backreference \\1"],
      [new RegExp("[\\q{ab}]", "v"), "a class of strings"],
    ];
    for (const [regex, reason] of CASES) {
      expect(() => chars(["a"]).match(regex)).to.throw(TypeError, reason);
      expect(chars(Buffer.from("x")).match(regex)).to.eql(None);
    }
    const far = chars(["<", ...Array(9).fill("x".repeat(1000)), ">"]);
    far.skipWhile(/[^>]/);
    expect(far.match(/(?<=y+)>/)).to.eql(None);
    expect(() => far.match(/(?<=<x*)>/)).to.throw(TypeError, "a lookbehind that goes too far back");
  });
});

/** The regexes that are compiled while `fn` runs. */
function compiledBy(fn: () => void): RegExp[] {
  const compiled: RegExp[] = [];
  const Native = RegExp;
  globalThis.RegExp = new Proxy(Native, {
    construct: (_, [source, flags]) => compiled[compiled.push(Native(source, flags)) - 1],
  });
  try {
    fn();
  } finally {
    globalThis.RegExp = Native;
  }
  return compiled;
}

describe("a costly regex on streamed text", () => {
  // Each word more once multiplied the time by 15, so with forty it would not end.
  const words = "seven ".repeat(40);
  for (const regex of [/(?=(?:\w+ ?)+)\w+/, /(?=(?:\w+ ?)+)\w+|[^]/]) {
    it(`takes the first match of the lookahead in ${regex}, as the engine does`, () => {
      expect(chars([`${words}. and more`]).match(regex)).to.eql(Some("seven"));
    });
  }

  it("takes a lazy run of 9 MB without a stack", () => {
    const comment = `/*${"x".repeat(9e6)}*/`;
    const input = chars([`${comment} more`], { maxLength: 1e7 });
    expect(input.match(/\/\*[^]*?\*\//).unwrap().length).to.equal(comment.length);
  });

  it("is not rewritten while a barrier or its own length keeps it from the end", () => {
    const input = chars(["k12=abc; and so on"]);
    const compiled = compiledBy(() => {
      expect([input.match(/k\d+=/), input.match(/[^]bc/)]).to.eql([Some("k12="), Some("abc")]);
    });
    expect(compiled.filter(({ source }) => source.includes("\\0?"))).to.eql([]);
  });

  for (const [language, sample] of [
    ["sql", "SELECT"],
    ["abap", " ENDLOOP"],
    ["sqf", "createVehicle"],
  ]) {
    it(`keeps the keywords of Prism's ${language} about as long as they are`, () => {
      const script = `
        const Prism = require("prismjs");
        require("prismjs/components/")(["${language}"]);
        const { keyword, function: command } = Prism.languages.${language};
        const [regex] = [keyword, command].filter(Boolean).map((rule) => rule.pattern ?? rule)
          .sort((a, b) => b.source.length - a.source.length);
        console.log(JSON.stringify([regex.source, regex.flags]));`;
      const regex = new RegExp(
        ...(JSON.parse(output(process.execPath, ["-e", script])) as [string]),
      );
      const compiled = compiledBy(() => {
        for (let cut = 0; cut <= sample.length; cut++) {
          const input = chars([sample.slice(0, cut), sample.slice(cut), ";"]);
          expect(input.match(regex)).to.eql(Some(sample));
        }
      });
      const longest = Math.max(...compiled.map(({ source }) => source.length));
      expect(longest / regex.source.length).to.be.within(1, 1.5);
    });
  }

  it("with many keywords, still stops reading at the end of a quoted string", async () => {
    const keywords = Array.from({ length: 300 }, (_, i) => `word${i}x`);
    const regex = new RegExp(`${keywords.join("|")}|"[^"]*"`);
    const probe = new Probe(['"a', 'b"', "word2", "99x;", "more"]);
    const input = chars(probe);
    expect([input.match(regex), probe.pulls]).to.eql([Some('"ab"'), 2]);
    expect([input.match(regex), probe.pulls]).to.eql([Some("word299x"), 4]);
    input.close();
    const silent = charsAsync(stalled('"a', 'b"'));
    expect(await soon(silent.parseNext((c) => c.expect(regex)))).to.eql(Ok('"ab"'));
  });

  it("with modifiers, matches as on the whole", function () {
    try {
      new RegExp("(?i:a)");
    } catch {
      this.skip();
    }
    for (const source of [
      "(?i:[a-f])",
      "(?i:[a-f]+ ?)",
      "(?i:[a-f]|[^]x)",
      "(?i:e(?-i:[^x]))",
      "(?m:E.*$)",
    ]) {
      const regex = new RegExp(source);
      for (const chunks of [["E "], ["E", " "], ["E"]]) {
        expect(chars(chunks).match(regex), source).to.eql(chars(chunks.join("")).match(regex));
      }
    }
    expect(chars(["E "]).match(new RegExp("(?i:[a-f])"))).to.eql(Some("E"));
  });
});
