import { expect } from "chai";
import fc from "fast-check";
import { bytes, chars, None, ParseError, Some } from "../../src/index.js";
import { someSizes } from "../text/chunking.js";
import { plain, streamed } from "./sides.js";

const numRuns = Number(process.env.RUNS ?? 400);

type Step = [method: string, ...args: any[]];

/** Takes `steps` in turn, and notes each answer and where it left the cursor. */
function perform(input: any, steps: Step[]): unknown[] {
  return steps.map(([method, ...args]) => {
    let answer;
    if (method === "attempt") input.attempt(() => ((answer = perform(input, args[0])), args[1]));
    else if (method === "seekBy") answer = String(input.seekTo(input.position + args[0]));
    else if (method === "failBack") input.fail("no", Math.max(0, input.position - args[0]));
    else if (method === "catch") {
      try {
        perform(input, args[0]);
      } catch (error) {
        answer = error instanceof ParseError ? error.message : "swallowed";
      }
    } else answer = typeof input[method] === "function" ? input[method](...args) : input[method];
    return [answer, input.position];
  });
}

function programs(
  literal: fc.Arbitrary<unknown>,
  test: fc.Arbitrary<unknown>,
  own: fc.Arbitrary<Step>,
) {
  const call = (names: string, ...args: fc.Arbitrary<unknown>[]) =>
    fc.tuple(fc.constantFrom(...names.split(" ")), ...args) as fc.Arbitrary<Step>;
  return fc.letrec<{ steps: Step[] }>((tie) => ({
    steps: fc.array(
      fc
        .oneof(
          { maxDepth: 2 },
          call("next atEnd"),
          call("peek read skip", fc.nat(3)),
          call("eat eat at nextUntil expect", literal),
          call("nextIf nextWhile skipWhile", test),
          own,
          call("seekBy seekBy seekBy failBack", fc.integer({ min: -3, max: 3 })),
          call("attempt catch", tie("steps"), fc.constantFrom(None, Some(1))),
        )
        .filter(([method, n]) => method !== "failBack" || n >= 0),
      { minLength: 1, maxLength: 4 },
    ),
  })).steps;
}

async function expectSame(
  kind: string,
  whole: any,
  inputs: any[],
  steps: Step[],
  sizes: number[],
  skip = 0,
) {
  const read = async (cursor: any) => {
    const head = await cursor.parse((input: any) => input.skip(skip));
    const rest = cursor.records((input: any) => Some(perform(input, steps)), {
      recover: (input: any) => input.next(),
    });
    return [head, ...(await rest.take(30).collect())].map(plain);
  };
  const expected = await read(whole);
  for (const input of inputs) {
    for (const cursor of streamed(kind, input, sizes)) expect(await read(cursor)).to.eql(expected);
  }
}

describe("chunks are invisible", () => {
  const text = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom(..."aab1.\n\r😀é"), maxLength });
  const textPrograms = programs(
    text(2),
    fc.constantFrom(/a/, /[^\n]/, /\p{L}/u, /\W/, (char: string) => char > "1"),
    fc.oneof(
      fc.constant<Step>(["location"]),
      fc.tuple(
        fc.constantFrom("match", "captures", "expect"),
        fc.constantFrom(/\d+(\.\d+)?/, /a*/, /[^b]+/, /(?<=a)b|\r\n?/, /(?<x>.)\1/, /\b/, /$/m),
      ),
    ),
  );

  it("to any parser of text: values, positions and errors, sync and async", () =>
    fc.assert(
      fc.asyncProperty(text(14), textPrograms, someSizes, (input, steps, sizes) =>
        expectSame("chars", chars(input), [input, Buffer.from(input)], steps, sizes),
      ),
      { numRuns },
    ));

  it("also where the start of the input has left the buffer", () =>
    fc.assert(
      fc.asyncProperty(text(9), text(14), textPrograms, fc.nat(40), (unit, rest, steps, size) => {
        const start = `${unit}x`.repeat(9000 / (unit.length + 1));
        const sizes = [3000 + size, 2000, 2000, 1990, 1];
        return expectSame(
          "chars",
          chars(start + rest),
          [start + rest],
          steps,
          sizes,
          [...start].length,
        );
      }),
      { numRuns: numRuns / 4 },
    ));

  it("to any parser of bytes", () => {
    const some = (maxLength: number) =>
      fc
        .array(fc.constantFrom(0, 1, 97, 0xc3, 0xa9, 255), { maxLength })
        .map((all) => Uint8Array.from(all));
    const steps = programs(
      fc.oneof(some(2), fc.constantFrom<unknown>(1, "a", "é")),
      fc.constantFrom((byte: number) => byte < 2, Boolean),
      fc.constantFrom<Step>(
        ["uint8"],
        ["int16", "little"],
        ["uint32"],
        ["float64"],
        ["varint"],
        ["string", 2],
      ),
    );
    return fc.assert(
      fc.asyncProperty(some(24), steps, someSizes, (input, program, sizes) =>
        expectSame("bytes", bytes(input), [input], program, sizes),
      ),
      { numRuns },
    );
  });

  it("to maxLength", () =>
    fc.assert(
      fc.property(
        text(14),
        textPrograms,
        someSizes,
        fc.nat(5),
        (input, steps, sizes, maxLength) => {
          fc.pre(!JSON.stringify(steps).includes("seekBy"));
          const read = (cut: number[]) =>
            plain(
              streamed("chars", input, cut, { maxLength })[0].parse((c: any) => perform(c, steps)),
            );
          expect(read(sizes)).to.eql(read([Infinity]));
        },
      ),
      { numRuns },
    ));
});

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
