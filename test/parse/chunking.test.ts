import { expect } from "chai";
import fc from "fast-check";
import { bytes, chars, Some } from "../../src/index.js";
import { someSizes } from "../text/chunking.js";
import { call, consumers, perform, programs, type Step, tokenSteps } from "./programs.js";
import { plain, streamed } from "./sides.js";

const numRuns = Number(process.env.RUNS ?? 400);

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
  const tests = fc.constantFrom(
    /a/,
    /[^\n]/,
    /\p{L}/u,
    /\W/,
    /a|\r\n|\..*/,
    (c: string) => c > "1",
  );
  const textPrograms = programs(
    text(2),
    tests,
    fc.oneof(
      tokenSteps,
      fc.constant<Step>(["location"]),
      fc.tuple(
        fc.constantFrom("match", "captures", "expect", "at", "eat"),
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
        .array(fc.constantFrom(0, 1, 10, 13, 97, 0xc3, 0xa9, 255), { maxLength })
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
        ["bigVarint"],
        ["int", 3],
        ["line"],
        ["expectEnd"],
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

  // Runs of thousands, so that tokens cross pages, and the cuts fall after a CR as often as not.
  const lengths = fc.constantFrom(1, 1, 2, 33, 1023, 1025, 3000, 9000);
  const runs = fc.array(fc.tuple(fc.constantFrom(..."aab \r\r\n😀é", "\r\n", "a b\r"), lengths), {
    maxLength: 8,
  });
  const longInputs = fc
    .tuple(runs, fc.array(lengths, { minLength: 1 }), fc.boolean())
    .map(([all, any, atRuns]) => {
      const parts = all.map(([unit, count]) =>
        unit.repeat(unit.includes("\r") ? count % 5 : count),
      );
      const sizes = atRuns ? parts.map(({ length }) => length) : any;
      return { input: parts.join(""), sizes: [...sizes, 700] };
    });
  const longPrograms = programs(
    fc.constantFrom("a", "\r", "\n", "b ", "😀", "a".repeat(40)),
    tests,
    fc.oneof(
      tokenSteps,
      fc.constant<Step>(["location"]),
      call("match captures", fc.constantFrom(/[^\r]*\r/, /a+b/, /[^]*?b/, /\b\w+/, /(?<=a{40})./)),
    ),
    lengths,
  );

  it("to long tokens, which cross pages", () =>
    fc.assert(
      fc.asyncProperty(longInputs, longPrograms, ({ input, sizes }, steps) =>
        expectSame("chars", chars(input), [input], steps, sizes),
      ),
      { numRuns: numRuns / 2 },
    ));

  it("to a consumer inside a parser", () =>
    fc.assert(
      fc.asyncProperty(
        text(14),
        textPrograms,
        consumers,
        someSizes,
        async (input, steps, consume, sizes) => {
          const record = (c: any) => Some([perform(c, steps), consume(c)]);
          const read = async (cursor: any) => (await cursor.records(record).collect()).map(plain);
          const expected = await read(chars(input));
          for (const cursor of streamed("chars", input, sizes))
            expect(await read(cursor)).to.eql(expected);
        },
      ),
      { numRuns },
    ));

  /** The two sides hold different things, so each is compared with itself. */
  async function expectSameLimit(input: string, steps: Step[], sizes: number[], maxLength: number) {
    const read = async (cursor: any) => {
      const records = cursor.records((c: any) => Some(perform(c, steps)), {
        recover: (c: any) => c.next(),
      });
      return (await records.take(10).collect()).map(plain);
    };
    const [cut, uncut] = [sizes, [Infinity]].map((each) =>
      streamed("chars", input, each, { maxLength }),
    );
    for (const side of [0, 1]) expect(await read(cut[side])).to.eql(await read(uncut[side]));
  }

  it("to maxLength", () =>
    fc.assert(fc.asyncProperty(text(14), textPrograms, someSizes, fc.nat(5), expectSameLimit), {
      numRuns,
    }));

  it("to maxLength, across pages", () =>
    fc.assert(
      fc.asyncProperty(longInputs, longPrograms, lengths, ({ input, sizes }, steps, maxLength) =>
        expectSameLimit(input, steps, sizes, maxLength),
      ),
      { numRuns: numRuns / 2 },
    ));
});
